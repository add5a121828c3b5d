import { formatDuration } from '../../base/text/format-duration';
import { markup, type Markup } from '../../report/markup';
import type { RunFilter } from '../history';
import { isEmpty, type Run, type RunDetail, type RunList } from '../status';
import { notice, page, rows, type Place } from './layout';
import { resultRow, wordFor } from './result-page';

const FAILURES_NAMED = 5;

/** The class that colours it, and the word for it. */
export function lookOf(run: Run): [className: string, word: string] {
  if (run.state === 'error') return ['error-run', 'could not run'];
  if (isEmpty(run)) return ['unknown', 'no check ran'];
  return run.state === 'passed' && run.counts.flaky > 0
    ? ['flaky', 'flaky']
    : [run.state, run.state];
}

const summaryOf = ({ counts }: Run): string =>
  Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([outcome, count]) => `${count} ${wordFor(outcome)}`)
    .join(', ');

const detailsOf = ({ clock }: Place, run: Run): string[] =>
  [
    clock(run.startedAt),
    run.endedAt
      ? `took ${formatDuration(Date.parse(run.endedAt) - Date.parse(run.startedAt))}`
      : '',
    summaryOf(run),
  ].filter(Boolean);

const reportProblemOf = ({ reportProblem }: Run): string | null =>
  reportProblem && `The report could not be sent: ${reportProblem}`;

function runRow(place: Place, run: Run): Markup {
  const [className, word] = lookOf(run);
  const { id, failures, problem } = run;
  const unnamed = failures.length - FAILURES_NAMED;
  const notes = [
    problem?.split('\n')[0],
    ...failures
      .slice(0, FAILURES_NAMED)
      .map(
        ({ page, title, error }) =>
          markup`<a href="${place.root}${page}">${title}</a>: ${error?.split('\n')[0]}`,
      ),
    unnamed > 0 && `and ${unnamed} more`,
    reportProblemOf(run),
  ].filter(Boolean);
  return markup`<li class="run ${className}">
    <span class="badge">${word}</span>
    <div class="name"><a href="${place.root}${run.page}">Run ${id}</a> <span class="soft">${detailsOf(place, run).join(' · ')}</span>
    ${notes.length > 0 && markup`<ul class="soft">${notes.map((note) => markup`<li>${note}</li>`)}</ul>`}</div>
  </li>`;
}

export const runRows = (place: Place, { runs, older }: RunList): Markup =>
  markup`${rows(
    'runs',
    'Runs',
    runs.map((run) => runRow(place, run)),
  )}
    ${older && markup`<p><a href="${place.root}${older}">Older runs</a></p>`}`;

export const runListPage = (
  place: Place,
  list: RunList,
  { isFailing, before }: RunFilter,
): string =>
  page(place, {
    headline: `${isFailing ? 'Runs with a failure' : 'Runs'}${before ? `, before run ${before}` : ''}`,
    details: [
      isFailing
        ? markup`<a href="runs">All runs</a>`
        : markup`<a href="runs?failed">Runs with a failure</a>`,
    ],
    body: list.runs.length > 0 ? runRows(place, list) : markup`<p>The history has none.</p>`,
  });

export function runPage(place: Place, run: RunDetail): string {
  const [state, word] = lookOf(run);
  return page(place, {
    headline: `Run ${run.id}: ${word}`,
    state,
    details: [
      ...detailsOf(place, run),
      markup`<a href="${place.root}/runs?before=${run.id}">Older runs</a>`,
      markup`<a href="${place.root}${run.page}.json">JSON</a>`,
    ],
    body: markup`${notice(run.problem)}${notice(reportProblemOf(run))}
      ${rows(
        'checks',
        'Checks',
        run.results.map((result) => resultRow(place, result)),
      )}`,
  });
}
