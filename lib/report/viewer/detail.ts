import { stackOf, type ErrorRecord, type Evidence, type TestResult } from '../results';
import { element } from './element';
import { picture } from './picture';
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
  { user, url, screenshot, console, failedRequests }: Evidence,
  colourOf: ColourOf,
): HTMLElement {
  const listing = (heading: string, lines: string[]): HTMLElement | false =>
    lines.length > 0 && section(heading, element('pre', {}, lines.join('\n')));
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

/** All that is known of one test. */
export function detailView({
  error,
  earlierErrors,
  steps,
  evidence,
  state,
}: TestResult): HTMLElement {
  const users = [...new Set([...steps, ...evidence].map(({ user }) => user))];
  const colourOf: ColourOf = (user) => `user-${users.indexOf(user) % COLOURS}`;
  const parts = [
    ...(error ? [errorView(error)] : []),
    ...earlierErrors.map((earlier, index) =>
      section(`Try ${index + 1} failed`, errorView(earlier)),
    ),
    ...(evidence.length > 0
      ? [
          element(
            'div',
            { class: 'evidence' },
            ...evidence.map((seen) => evidenceView(seen, colourOf)),
          ),
        ]
      : []),
    ...(steps.length > 0 ? stepsView(steps, colourOf) : []),
  ];
  const nothing = state === 'skipped' ? 'This test did not run.' : 'This test used no browser.';
  return element(
    'div',
    { class: 'detail' },
    ...parts,
    parts.length === 0 && element('span', { class: 'soft' }, nothing),
  );
}
