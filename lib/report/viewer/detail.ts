import { stackOf, type ErrorRecord, type Evidence, type TestResult } from '../results';
import type { Trace } from '../trace';
import { attachmentView } from './attachment';
import { comparisonView } from './comparison';
import { element } from './element';
import { picture } from './picture';
import { replayView } from './replay/replay';
import { textAt } from './replay/resources';
import { LEFT_OUT } from './replay/show-document';
import { stepsView, type ColourOf } from './steps';

const COLOURS = 5;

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
  { user, url, screenshot, outline, console, failedRequests }: Evidence,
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
      failedRequests.map(
        (request) =>
          `${request.method} ${request.url} ${request.error ?? request.status ?? 'no answer'}`,
      ),
    ),
  );
}

async function withReplay(result: TestResult, colourOf: ColourOf): Promise<HTMLElement[]> {
  const json = await textAt(result.trace);
  if (json) return [replayView(JSON.parse(json) as Trace, result, colourOf)];
  if (result.steps.length === 0) return [];
  const { timeline, table } = stepsView(result.steps, colourOf);
  const note = result.trace
    ? [element('p', { class: 'soft' }, `The replay was left out. ${LEFT_OUT}`)]
    : [];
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
    ...(comparison ? [comparisonView(comparison)] : []),
    ...(trace ? [...story, ...pages] : [...pages, ...story]),
    ...attachments.map(attachmentView),
  ];
  const nothing = state === 'skipped' ? 'This test did not run.' : 'This test used no browser.';
  return element(
    'div',
    { class: 'detail' },
    ...parts,
    parts.length === 0 && element('span', { class: 'soft' }, nothing),
  );
}
