import { outcomeOf } from '../request-outcome';
import { stackOf, type ErrorRecord, type Evidence, type TestResult } from '../results';
import type { Trace } from '../trace';
import { addressOf } from './address';
import { attachmentView } from './attachment';
import { comparisonView } from './comparison';
import { element } from './element';
import { picture } from './picture';
import { replayView } from './replay/replay';
import { textAt } from './replay/resources';
import { stepsView, type ColourOf } from './steps';
import { triesView } from './tries';

const COLOURS = 5;
const NO_REPLAY =
  'The replay is missing. The run ended before it was saved, or the report was moved without the folders beside it.';

const section = (heading: string, ...content: HTMLElement[]): HTMLElement =>
  element('div', {}, element('h3', {}, heading), ...content);

function errorView(error: ErrorRecord): HTMLElement {
  const diff =
    error.expected === undefined
      ? ''
      : `\n\nExpected: ${error.expected}\nActual:   ${error.actual}`;
  return element('pre', { class: 'error' }, stackOf(error) + diff);
}

function evidenceView(
  { user, hasFailed, url, screenshot, outline, console, failedRequests }: Evidence,
  colourOf: ColourOf,
): HTMLElement {
  const listing = (heading: string, lines: string[]): HTMLElement | false =>
    lines.length > 0 && section(heading, element('pre', { tabindex: '0' }, lines.join('\n')));
  return element(
    'figure',
    {},
    element(
      'figcaption',
      {},
      element('span', { class: `user ${colourOf(user)}` }, user),
      hasFailed && element('b', { class: 'bad' }, 'failed here'),
      element('span', { class: 'soft' }, url.slice(0, 200)),
    ),
    picture(screenshot, `What ${user} saw`),
    listing('Outline', outline ? [outline] : []),
    listing(
      'Console',
      console.map(({ level, text }) => `[${level}] ${text}`),
    ),
    listing(
      'Failed requests',
      failedRequests.map((request) => `${request.method} ${request.url} ${outcomeOf(request)}`),
    ),
  );
}

async function withReplay(result: TestResult, colourOf: ColourOf): Promise<HTMLElement[]> {
  const json = await textAt(result.trace);
  if (json) return [replayView(JSON.parse(json) as Trace, result, colourOf)];
  if (result.steps.length === 0) return [];
  const { timeline, table } = stepsView(result.steps, colourOf);
  const note = result.trace ? [element('p', { class: 'soft' }, NO_REPLAY)] : [];
  return [...note, timeline, table];
}

/** All that is known of one test. */
export async function detailView(result: TestResult): Promise<HTMLElement> {
  const {
    error,
    earlierErrors,
    steps,
    evidence,
    comparison,
    state,
    trace,
    attachments = [],
  } = result;
  const users = [...new Set([...steps, ...evidence].map(({ user }) => user))];
  const colourOf: ColourOf = (user) => {
    if (!users.includes(user)) users.push(user);
    return `user-${users.indexOf(user) % COLOURS}`;
  };
  const pages =
    evidence.length > 0
      ? [
          element(
            'div',
            { class: 'evidence' },
            ...evidence.map((seen) => evidenceView(seen, colourOf)),
          ),
        ]
      : [];
  const story = await withReplay(result, colourOf);
  const parts = [
    ...(error ? [errorView(error)] : []),
    ...earlierErrors.map((earlier, index) =>
      section(`Try ${index + 1} failed`, errorView(earlier)),
    ),
    ...(result.failedTry ? triesView(result.failedTry, result) : []),
    ...(comparison ? [comparisonView(comparison)] : []),
    ...(trace ? [...story, ...pages] : [...pages, ...story]),
    ...attachments.map(attachmentView),
  ];
  const cause = result.blockedBy ? `, since ${result.blockedBy} failed` : '';
  const nothing =
    state === 'skipped' ? `This test did not run${cause}.` : 'This test used no browser.';
  const link = element('a', { href: addressOf({ test: result.id }) }, 'Link to this test');
  return element(
    'div',
    { class: 'detail' },
    ...parts,
    element('p', { class: 'soft' }, parts.length === 0 && `${nothing} `, link),
  );
}
