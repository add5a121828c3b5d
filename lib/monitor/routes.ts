import type { History, RunFilter } from './history';
import type { Clock } from './pages/clock';
import { resultPage } from './pages/result-page';
import { runListPage, runPage } from './pages/run-pages';
import { statusPage } from './pages/status-page';
import { runDetailOf, runListOf, statusOf, toTitledResult } from './status';

export interface Served {
  history: History;
  clock: Clock;
  nextRun(): Date | null;
  /** False for an unknown mark. */
  confirm(mark: string): boolean;
}

export type Answer = [status: number, type: string, body: string | Buffer, headers?: object];

export const TEXT = 'text/plain; charset=utf-8';

const html = (page: string, headers?: object): Answer => [
  200,
  'text/html; charset=utf-8',
  page,
  headers,
];
const json = (data: object): Answer => [200, 'application/json', JSON.stringify(data, null, 2)];

function answerWithOne(
  kind: string,
  id: number,
  isJson: boolean,
  { history, clock }: Served,
): Answer {
  const row = kind === 'result' ? history.result(id) : undefined;
  const runRow = history.run(kind === 'run' ? id : (row?.runId ?? 0));
  if (!runRow)
    return [
      404,
      TEXT,
      `The history has no ${kind} ${id}. Those older than --keep-days are deleted.`,
    ];
  const [run, result] = [runDetailOf(history, runRow), row && toTitledResult(row)];
  if (isJson) return json({ version: 1, ...(result ?? run) });
  const place = { root: '..', clock } as const;
  return html(result ? resultPage(place, result, run) : runPage(place, run));
}

export function answerTo({ pathname, searchParams }: URL, served: Served): Answer {
  const { history, clock } = served;
  const place = { root: '.', clock } as const;
  if (pathname === '/') {
    const refreshes = searchParams.get('refresh') !== 'off';
    const page = statusPage(place, statusOf(history, served.nextRun()), refreshes);
    return html(page, refreshes ? { refresh: '60' } : {});
  }
  if (pathname === '/status.json') return json(statusOf(history, served.nextRun()));
  if (pathname === '/runs' || pathname === '/runs.json') {
    const before = searchParams.get('before');
    if (before !== null && !/^\d{1,15}$/.test(before))
      return [400, TEXT, "`before` takes a run's number."];
    const filter: RunFilter = {
      before: before === null ? undefined : Number(before),
      isFailing: searchParams.has('failed'),
    };
    const list = runListOf(history, filter);
    if (pathname === '/runs') return html(runListPage(place, list, filter));
    return json({
      version: 1,
      ...list,
      older: list.older && list.older.replace('/runs', pathname),
    });
  }
  const [, kind, number, suffix] = /^\/(run|result)s\/(\d{1,15})(\.json)?$/.exec(pathname) ?? [];
  if (kind) return answerWithOne(kind, Number(number), !!suffix, served);
  if (pathname === '/confirm-email-receive') {
    const mark = /^(?:\[FormTester:)?([\da-f]{24})\]?$/.exec(searchParams.get('id') ?? '')?.[1];
    return mark && served.confirm(mark) ? [200, TEXT, 'OK'] : [404, TEXT, 'Unknown id'];
  }
  const [, id, position = 0] =
    /^\/screenshots\/(\d{1,15})(?:-(\d{1,4}))?\.png$/.exec(pathname) ?? [];
  const image = id && history.screenshot(Number(id), Number(position));
  return image ? [200, 'image/png', image] : [404, TEXT, 'Not found'];
}
