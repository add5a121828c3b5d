import { formatDuration } from '../../base/text/format-duration';
import { hasFailed, stateOf, type RunResults, type TestResult } from '../results';
import { element } from './element';

/** The terminal's word for each state. */
export const WORDS = { failed: 'failing', flaky: 'flaky', passed: 'passing', skipped: 'pending' };
export type State = keyof typeof WORDS;
export const STATES = Object.keys(WORDS) as State[];

/** As in the terminal, a flaky test is also one that passes. */
export const isIn = (state: State, result: TestResult): boolean =>
  result.state === state || stateOf(result) === state;

export const countIn = (state: State, { results }: RunResults): number =>
  results.filter((result) => isIn(state, result)).length;

export function headerView(run: RunResults): HTMLElement {
  const counted = (state: State): string[] =>
    countIn(state, run) > 0 ? [`${countIn(state, run)} ${WORDS[state]}`] : [];
  const hasRun = run.results.some(({ state }) => state !== 'skipped');
  const [flaky] = counted('flaky');
  const verdict = [
    ...(hasRun ? [] : ['No test ran']),
    ...counted('failed'),
    ...counted('passed').map((passing) => (flaky ? `${passing} (${flaky})` : passing)),
    ...counted('skipped'),
  ].join(', ');
  const shares = STATES.flatMap((state) => {
    const count = run.results.filter((result) => stateOf(result) === state).length;
    return count > 0 ? element('span', { class: state, style: `flex: ${count}` }) : [];
  });
  document.title = `${verdict} · Specford report`;
  return element(
    'header',
    { class: hasFailed(run) ? 'failed' : hasRun ? 'passed' : 'unknown' },
    element('p', { class: 'brand' }, 'Specford report'),
    element('h1', {}, run.interrupted ? `Interrupted: ${verdict}` : verdict),
    element(
      'p',
      { class: 'soft' },
      `${new Date(run.startedAt).toLocaleString()} · took ${formatDuration(run.duration)}`,
    ),
    element('div', { class: 'bar' }, ...shares),
  );
}
