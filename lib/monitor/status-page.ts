import { countOf } from '../base/text/count-of';
import { formatDuration } from '../base/text/format-duration';
import { THEME } from '../report/style';
import { Markup, markup } from '../report/markup';
import type { Check, CheckResult, Status } from './status';

const STYLE = `
header p { margin: 0; }
header { margin-bottom: 20px; }
h2 { margin-top: 32px; }
.card { overflow-x: auto; }
th, td { padding: 9px 16px; vertical-align: top; }
td { border-top: 1px solid var(--line); }
.name { width: 100%; min-width: 200px; overflow-wrap: anywhere; }
.when { white-space: nowrap; }
.history { display: flex; flex-direction: row-reverse; justify-content: flex-end; gap: 2px; margin-top: 3px; }
.history > * { flex: none; width: 7px; height: 18px; background: var(--state); border-radius: 2px; }
.why td { padding-top: 0; border-top: 0; }
.why div { display: flex; flex-wrap: wrap; gap: 16px; align-items: start; }
.why pre { flex: 1 1 320px; }
.why img { display: block; width: 300px; border: 1px solid var(--line); border-radius: 6px; }
.notice { margin-top: 12px; background: var(--card); }
.error-run { --state: var(--failed); }
.interrupted, .unknown { --state: var(--flaky); }
.running { --state: var(--accent); }`;

const when = (iso: string): string => `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC`;

function historyMark({ state, at, mailDelay, screenshot }: CheckResult): Markup {
  const title = `${when(at)}: ${state}${mailDelay === null ? '' : `, mail in ${formatDuration(mailDelay)}`}`;
  return screenshot
    ? markup`<a class="${state}" title="${title}" href=".${screenshot}"></a>`
    : markup`<span class="${state}" role="img" title="${title}"></span>`;
}

const checkRows = ({
  title,
  file,
  state,
  at,
  mailDelay,
  error,
  screenshot,
  history,
}: Check): Markup => markup`
  <tbody class="check ${state}">
    <tr>
      <td><span class="badge">${state}</span></td>
      <td class="name">${title}<div class="soft">${file}</div></td>
      <td><div class="history">${history.map(historyMark)}</div></td>
      <td class="number mail">${mailDelay === null ? '–' : formatDuration(mailDelay)}</td>
      <td class="when soft">${when(at)}</td>
    </tr>
    ${
      error !== null &&
      markup`<tr class="why"><td></td><td colspan="4"><div><pre class="error">${error}</pre>${
        screenshot &&
        markup`<a href=".${screenshot}"><img src=".${screenshot}" alt="The page when it failed" loading="lazy"></a>`
      }</div></td></tr>`
    }
  </tbody>`;

const runRow = ({
  state,
  startedAt,
  endedAt,
  problem,
  reportProblem,
}: Status['runs'][number]): Markup => markup`
  <tr class="run ${state === 'error' ? 'error-run' : state}">
    <td><span class="badge">${state}</span></td>
    <td class="when">${when(startedAt)}</td>
    <td class="number">${endedAt && formatDuration(Date.parse(endedAt) - Date.parse(startedAt))}</td>
    <td class="name soft">${problem?.split('\n')[0]} ${reportProblem && `The report could not be sent: ${reportProblem}`}</td>
  </tr>`;

function headlineOf({ state, checks, runs }: Status): string {
  const last = runs.find((run) => run.state !== 'running');
  const failing = checks.filter((check) => check.state === 'failed').length;
  const active = checks.filter((check) => check.state !== 'skipped').length;
  if (last?.state === 'error') return 'The checks could not be run';
  if (failing > 0) return `${failing} of ${countOf(active, 'check')} failing`;
  if (state === 'passed') return active === 1 ? 'The check passes' : `All ${active} checks pass`;
  return last ? 'The last run was interrupted' : 'No run has finished yet';
}

export function statusPage(status: Status, refreshes: boolean): string {
  const { state, checks, runs, nextRun } = status;
  const last = runs.find((run) => run.state !== 'running');
  const notices = [
    last?.problem,
    last?.reportProblem && `The last report could not be sent: ${last.reportProblem}`,
  ];
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${headlineOf(status)} · Specford monitor</title>
<style>${new Markup(THEME + STYLE)}</style>
<header class="${state}">
  <p class="brand">Specford monitor</p>
  <h1>${headlineOf(status)}</h1>
  <p class="soft">${runs[0]?.state === 'running' && 'A run is under way · '}${nextRun && `Next run ${when(nextRun)} · `}<a href="status.json">JSON</a> · ${refreshes ? markup`<a href="?refresh=off">Stop refreshing</a>` : markup`<a href=".">Refresh every minute</a>`}</p>
</header>
<main>
${notices.map((notice) => notice && markup`<pre class="error notice" role="alert">${notice}</pre>`)}
${
  checks.length > 0 &&
  markup`<div class="card" role="region" aria-label="Checks" tabindex="0"><table id="checks">
    <thead><tr><th>State</th><th>Check</th><th>History</th><th class="number">Mail took</th><th>Last run</th></tr></thead>
    ${checks.map(checkRows)}
  </table></div>`
}
${
  runs.length > 0 &&
  markup`<h2>Runs</h2><div class="card" role="region" aria-label="Runs" tabindex="0"><table id="runs">
    <thead><tr><th>State</th><th>Began</th><th class="number">Took</th><th>Notes</th></tr></thead>
    <tbody>${runs.map(runRow)}</tbody>
  </table></div>`
}
</main>
</html>`.html;
}
