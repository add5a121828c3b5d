import { countOf } from '../../base/text/count-of';
import { formatDuration } from '../../base/text/format-duration';
import { markup, type Markup } from '../../report/markup';
import { countsOf, isEmpty, outcomeOf, type Check, type Run, type Status } from '../status';
import { notice, page, rows, type Place } from './layout';
import { resultRow, wordFor } from './result-page';
import { lookOf, runRows } from './run-pages';

/** A run, and the words that each of its marks begins with. */
type Column = [run: Run, name: string];

/** One for each run, so that the marks of a run stand under one another. */
function marksOf({ root }: Place, { history }: Check, columns: Column[]): Markup {
  const link = (className: string, title: string, path: string): Markup =>
    markup`<a class="${className}" title="${title}" href="${root}${path}"></a>`;
  const plain = (className: string, title: string): Markup =>
    markup`<span class="${className}" role="img" title="${title}"></span>`;
  const marks = columns.map(([run, name]) => {
    const result = history.find((one) => one.run === run.id);
    if (!result && run.state === 'error')
      return link('error-run', `${name}: ${lookOf(run)[1]}`, run.page);
    if (!result) return plain('absent', `${name}: no result`);
    const outcome = outcomeOf(result);
    const mail = result.mailDelay === null ? '' : `, mail in ${formatDuration(result.mailDelay)}`;
    const title = `${name}: ${wordFor(outcome)}${mail}`;
    return outcome === 'passed' || outcome === 'skipped'
      ? plain(outcome, title)
      : link(outcome, title, result.page);
  });
  return markup`<div class="history">${marks}</div>`;
}

function headlineOf({ state, checks }: Status, last: Run | undefined): string {
  const { failed, blocked, flaky, skipped } = countsOf(checks);
  const active = checks.length - skipped - blocked;
  const asides = [
    blocked > 0 && `${blocked} could not run`,
    flaky > 0 && `${flaky} flaky`,
    skipped > 0 && `${skipped} skipped`,
  ].filter(Boolean);
  const aside = asides.length > 0 ? ` (${asides.join(', ')})` : '';
  if (last?.state === 'error') return 'The checks could not be run';
  if (failed > 0) return `${failed} of ${countOf(active, 'check')} failing${aside}`;
  if (state === 'passed')
    return `${active === 1 ? 'The check passes' : `All ${active} checks pass`}${aside}`;
  if (!last) return 'No run has finished yet';
  return isEmpty(last) ? `No check ran${aside}` : 'The last run was interrupted';
}

export function statusPage(place: Place, status: Status, refreshes: boolean): string {
  const { state, checks, runs, nextRun } = status;
  const { clock } = place;
  const last = runs.find((run) => run.state !== 'running');
  const columns = runs.map((run): Column => [run, `Run ${run.id}, ${clock(run.startedAt)}`]);
  return page(place, {
    headline: headlineOf(status, last),
    state: state === 'passed' && checks.some(({ isFlaky }) => isFlaky) ? 'flaky' : state,
    details: [
      runs[0]?.state === 'running' && 'A run is under way',
      !!last && `Last run ${clock(last.startedAt)}`,
      nextRun && `Next run ${clock(nextRun)}`,
      markup`<a href="runs?failed">Runs with a failure</a>`,
      markup`<a href="status.json">JSON</a>`,
      refreshes
        ? markup`<a href="?refresh=off">Stop refreshing</a>`
        : markup`<a href=".">Refresh every minute</a>`,
    ],
    body: markup`${notice(last?.problem)}
      ${notice(last?.reportProblem && `The last report could not be sent: ${last.reportProblem}`)}
      ${rows(
        'checks',
        'Checks',
        checks.map((check) => resultRow(place, check, marksOf(place, check, columns))),
      )}
      ${runs.length > 0 && markup`<h2>Runs</h2>${runRows(place, status)}`}`,
  });
}
