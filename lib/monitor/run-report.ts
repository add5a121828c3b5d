import { countOf } from '../base/text/count-of';
import type { History, ResultRow } from './history';
import { isComplete } from './status';

type Named = Pick<ResultRow, 'title' | 'file'>;

/** What is mailed, and what a webhook gets as JSON. */
export interface RunReport {
  version: 1;
  subject: string;
  text: string;
  /** Why the checks could not be run. */
  problem: string | null;
  failures: (Named & { error: string; isNew: boolean })[];
  recoveries: Named[];
}

const RUNS_CONSIDERED = 30;

const counted = (count: number, what: string): string[] =>
  count > 0 ? [`${countOf(count, 'check')} ${what}`] : [];

/** The latest run's failures and recoveries. `undefined` when there is nothing to tell. */
export function reportOfLatestRun(history: History): RunReport | undefined {
  const [run, ...earlier] = history.runs(RUNS_CONSIDERED);
  if (!run) return undefined;
  const rows = history.resultsSince(earlier.find(isComplete)?.id ?? earlier.at(-1)?.id ?? run.id);
  const [before, now] = [false, true].map(
    (isNow) =>
      new Map(
        rows.filter(({ runId }) => (runId === run.id) === isNow).map((row) => [row.key, row]),
      ),
  ) as [Map<string, ResultRow>, Map<string, ResultRow>];
  const failures = [...now.values()]
    .filter(({ state }) => state === 'failed')
    .map(({ key, title, file, error }) => ({
      title,
      file,
      error: error ?? '',
      isNew: before.get(key)?.state !== 'failed',
    }));
  // A step or a hook has a result only when it fails.
  const failingFiles = new Set(failures.map(({ file }) => file));
  const hasRecovered = ({ key, kind, file }: ResultRow): boolean =>
    kind === 'test' ? now.get(key)?.state === 'passed' : isComplete(run) && !failingFiles.has(file);
  const recoveries = [...before.values()]
    .filter((row) => row.state === 'failed' && hasRecovered(row))
    .map(({ title, file }) => ({ title, file }));
  const runsAgain = isComplete(run) && earlier[0]?.state === 'error';
  const headlines = [
    ...(run.problem ? ['the checks could not be run'] : runsAgain ? ['the checks run again'] : []),
    ...counted(failures.length, 'failing'),
    ...counted(recoveries.length, 'recovered'),
  ];
  if (headlines.length === 0) return undefined;
  const subject = `Specford: ${headlines.join(', ')}`;
  const paragraphs = [
    `${subject}.`,
    run.problem,
    ...failures.map(
      ({ title, file, error, isNew }) =>
        `${isNew ? 'FAILED' : 'STILL FAILING'}: ${title} (${file})\n${error.replace(/^/gm, '  ')}`,
    ),
    ...recoveries.map(({ title, file }) => `RECOVERED: ${title} (${file})`),
  ];
  return {
    version: 1,
    subject,
    text: `${paragraphs.filter(Boolean).join('\n\n')}\n`,
    problem: run.problem,
    failures,
    recoveries,
  };
}
