import { byFeature, totalTimeOf, type RunResults, type TestResult } from '../results';
import { keepChoice, readChoice, type Choice } from './address';
import { element } from './element';
import { embedded } from './embedded';
import { countIn, headerView, isIn, STATES, WORDS } from './header';
import { TestRow } from './test-row';

/** More would make a report of a broken run slow to open. */
const MOST_OPENED = 10;
/** From a test's title to about the middle of its page. */
const REPLAY_HEIGHT = 500;

const run = embedded<RunResults>('results');
let choice = readChoice();

const hasFailure = (results: TestResult[]): number =>
  Number(results.some(({ state }) => state === 'failed'));

const cardOf = (title: string, note: string): HTMLElement =>
  element(
    'section',
    { class: 'feature card' },
    element('h2', {}, title, element('span', { class: 'soft' }, note)),
  );

const features = byFeature(run.results)
  .sort((a, b) => hasFailure(b) - hasFailure(a))
  .map((results) => {
    const [{ suites, file }] = results as [TestResult];
    return {
      rows: results.map((result) => new TestRow(result)),
      view: cardOf(suites[0]?.title ?? 'Tests', file),
    };
  });
const rows = features.flatMap((feature) => feature.rows);
const byTime = {
  rows: rows.toSorted((a, b) => totalTimeOf(b.result) - totalTimeOf(a.result)),
  view: cardOf('Slowest first', 'with hooks and failed tries'),
};
byTime.view.classList.add('by-time');

const main = element('main', {});
const empty = element('p', { class: 'empty' }, 'No test matches.');
const search = element('input', {
  type: 'search',
  placeholder: 'Search titles, files and errors',
  'aria-label': 'Search',
});
const sorter = element('button', {}, 'Slowest first');
const filters = [undefined, ...STATES].map((state) => {
  const word = state ? WORDS[state] : 'all';
  const count = state ? countIn(state, run) : run.results.length;
  const label = `${word.charAt(0).toUpperCase()}${word.slice(1)} `;
  const button = element(
    'button',
    { class: state ?? 'all' },
    label,
    element('b', {}, String(count)),
  );
  button.onclick = () => choose({ show: word, test: '' });
  return { state, word, button };
});
const nav = element(
  'nav',
  { 'aria-label': 'Filters' },
  ...filters.map(({ button }) => button),
  sorter,
  search,
);

let arranged: boolean | undefined;

function draw(): void {
  const isByTime = choice.sort === 'time';
  const cards = isByTime ? [byTime] : features;
  if (arranged !== isByTime) {
    for (const card of cards) card.view.append(...card.rows.map(({ view }) => view));
    main.replaceChildren(...cards.map(({ view }) => view), empty);
    // A frame that is moved loses its page.
    if (arranged !== undefined) for (const row of rows) row.reset();
    arranged = isByTime;
  }
  const chosen = filters.find(({ word }) => word === choice.show) ?? filters[0];
  for (const filter of filters) filter.button.ariaPressed = String(filter === chosen);
  sorter.ariaPressed = String(isByTime);
  if (search.value !== choice.search) search.value = choice.search;
  const words = choice.search.toLowerCase().split(/\s+/);
  for (const { view, result, text } of rows)
    view.hidden = !(
      (!chosen?.state || isIn(chosen.state, result)) &&
      words.every((word) => text.includes(word))
    );
  for (const card of cards) card.view.hidden = card.rows.every(({ view }) => view.hidden);
  empty.hidden = cards.some(({ view }) => !view.hidden);
}

function choose(change: Partial<Choice>): void {
  choice = { ...choice, ...change };
  keepChoice(choice);
  draw();
}

/** Opens the test that the address names. Without one, opens the first failures that it shows. */
async function follow(): Promise<void> {
  choice = readChoice();
  draw();
  const named = rows.find(({ result }) => result.id === choice.test);
  if (named) return named.open().then(() => named.view.scrollIntoView());
  if (choice.sort) return;
  const failures = rows.filter(({ result, view }) => result.state === 'failed' && !view.hidden);
  const [first, ...others] = failures.slice(0, MOST_OPENED);
  // One replay at a time fills the window, and has the arrow keys.
  for (const row of others) if (!row.result.trace) void row.open();
  if (!first) return;
  await first.open();
  const end = first.view.getBoundingClientRect().top + (first.result.trace ? REPLAY_HEIGHT : 0);
  if (end > innerHeight * 0.8 && scrollY === 0) first.view.scrollIntoView();
}

search.oninput = () => choose({ search: search.value, test: '' });
sorter.onclick = () => choose({ sort: choice.sort ? '' : 'time', test: '' });
for (const { view, result } of rows)
  view.firstElementChild?.addEventListener('click', () => {
    if (!view.open || choice.test === result.id)
      keepChoice((choice = { ...choice, test: view.open ? '' : result.id }));
  });
window.onhashchange = follow;
document.body.append(headerView(run), nav, main);
void follow();
