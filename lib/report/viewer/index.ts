import { formatDuration } from '../../base/text/format-duration';
import {
  byFeature,
  fullTitleOf,
  hasFailed,
  stateOf,
  type RunResults,
  type TestResult,
} from '../results';
import { detailView } from './detail';
import { element } from './element';

const STATES = ['failed', 'flaky', 'passed', 'skipped'] as const;
/** More would make a report of a broken run slow to open. */
const MOST_OPENED = 10;
/** From a test's title to about the middle of its page. */
const REPLAY_HEIGHT = 500;

const run = JSON.parse(document.getElementById('results')?.textContent ?? '') as RunResults;
const countOf = (state: string): number =>
  run.results.filter((result) => state === 'all' || stateOf(result) === state).length;
const failures = run.results.filter(({ state }) => state === 'failed');
// One replay at a time fills the window, and has the arrow keys.
const opened = new Set(
  failures.slice(0, MOST_OPENED).filter(({ trace }, index) => index === 0 || !trace),
);

function testView(result: TestResult): HTMLElement {
  const groups = result.suites.slice(1).map(({ title }) => `${title} › `);
  const summary = element(
    'summary',
    {},
    element('span', { class: 'badge' }, stateOf(result)),
    element(
      'span',
      { class: 'title' },
      groups.length > 0 && element('span', { class: 'soft' }, groups.join('')),
      result.title,
      result.skipReason && element('span', { class: 'soft' }, ` (${result.skipReason})`),
    ),
    result.state !== 'skipped' &&
      element('span', { class: 'soft number' }, formatDuration(result.duration)),
  );
  const view = element('details', { class: `test ${stateOf(result)}` }, summary);
  const fill = async (): Promise<void> => {
    view.append(await detailView(result));
    const isFarDown =
      view.getBoundingClientRect().top + (result.trace ? REPLAY_HEIGHT : 0) > innerHeight * 0.8;
    if (result === failures[0] && isFarDown && scrollY === 0) view.scrollIntoView();
  };
  view.addEventListener('toggle', () => void fill(), { once: true });
  view.open = opened.has(result);
  return view;
}

function headerView(): HTMLElement {
  const [failed, total] = [countOf('failed'), run.results.length - countOf('skipped')];
  const tests = total === 1 ? 'test' : 'tests';
  const verdict = failed ? `${failed} of ${total} ${tests} failed` : `${total} ${tests} passed`;
  const shares = STATES.filter(countOf).map((state) =>
    element('span', { class: state, style: `flex: ${countOf(state)}` }),
  );
  return element(
    'header',
    { class: hasFailed(run) ? 'failed' : 'passed' },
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

const hasFailure = (results: TestResult[]): number =>
  Number(results.some(({ state }) => state === 'failed'));

const features = byFeature(run.results)
  .sort((a, b) => hasFailure(b) - hasFailure(a))
  .map((results) => {
    const [{ suites, file }] = results as [TestResult];
    const tests = results.map((result) => ({
      state: stateOf(result),
      text: `${fullTitleOf(result)} ${result.file} ${result.error?.message ?? result.skipReason ?? ''}`.toLowerCase(),
      view: testView(result),
    }));
    const heading = element(
      'h2',
      {},
      suites[0]?.title ?? 'Tests',
      element('span', { class: 'soft' }, file),
    );
    return {
      tests,
      view: element(
        'section',
        { class: 'feature card' },
        heading,
        ...tests.map(({ view }) => view),
      ),
    };
  });

let chosen = 'all';
const search = element('input', {
  type: 'search',
  placeholder: 'Search titles, files and errors',
  'aria-label': 'Search',
});
const empty = element('p', { class: 'empty' }, 'No test matches.');
const filters = ['all', ...STATES].map((state) => {
  const label = state.charAt(0).toUpperCase() + state.slice(1);
  const button = element(
    'button',
    { class: state },
    `${label} `,
    element('b', {}, String(countOf(state))),
  );
  button.onclick = () => ((chosen = state), applyFilters());
  return { state, button };
});

function applyFilters(): void {
  const words = search.value.toLowerCase().split(/\s+/);
  for (const { state, button } of filters) button.ariaPressed = String(state === chosen);
  for (const { tests, view } of features) {
    for (const test of tests) {
      test.view.hidden = !(
        (chosen === 'all' || test.state === chosen) &&
        words.every((word) => test.text.includes(word))
      );
    }
    view.hidden = tests.every((test) => test.view.hidden);
  }
  empty.hidden = features.some(({ view }) => !view.hidden);
}

search.oninput = applyFilters;
applyFilters();
document.body.append(
  headerView(),
  element('nav', { 'aria-label': 'Filters' }, ...filters.map(({ button }) => button), search),
  element('main', {}, ...features.map(({ view }) => view), empty),
);
