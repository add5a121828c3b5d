import { hasExtension } from '../loader/extensions';
import type { ReportOptions, Reports } from './reporters/reports';
import { hasFailed, type RunResults } from '../report/results';
import { ResultsFolder } from '../report/results-folder';
import type { Group } from '../runner/find-files';
import { recordRun } from '../runner/last-run';
import type { Flags } from '../ipc/messages';
import { Session, type RunOptions, type SessionOptions } from '../runner/runner';
import { DEFAULT_RESULTS } from './flags';

export interface SuiteRequest {
  findGroups(): Group[];
  /** The value of `--config`. */
  config?: string;
  flags: Flags;
  options: RunOptions;
  report: ReportOptions;
  results?: string;
  typecheck?: boolean;
  answerMessage?: SessionOptions['answerMessage'];
  signal: AbortSignal;
}

export function openSession(
  { flags, report, options, signal, answerMessage }: SuiteRequest,
  staysWarm = false,
): Session {
  // A shard's results may be merged into an html report later.
  const recordsSteps =
    !!options.shard || report.reporters.some((choice) => /^html(=|$)/.test(choice));
  return new Session({ flags, recordsSteps, staysWarm, signal, answerMessage, allowsPause: true });
}

/** Loads the files. Gives the function that runs them, and where to print beside the report. */
export async function loadSuite(
  session: Session,
  request: SuiteRequest,
): Promise<{ run: (options: RunOptions) => Promise<RunResults>; aside: Reports['aside'] }> {
  const groups = request.findGroups();
  const { shard } = request.options;
  const folder = new ResultsFolder(
    request.results ?? DEFAULT_RESULTS,
    shard && `shard-${shard.index}`,
  );
  let reports: Reports | undefined = undefined;
  const loading = session.load(groups, () => reports?.aside ?? process.stderr);
  loading.catch(() => {});
  // The workers are starting meanwhile.
  reports = new (await import('./reporters/reports.js')).Reports(request.report, folder);
  if (request.typecheck) await checkTypes(session, groups, loading);
  await loading;
  const run = async (options: RunOptions): Promise<RunResults> => {
    const results = await session.run(options, reports, folder);
    recordRun(results, session.plans);
    return results;
  };
  return { run, aside: reports.aside };
}

/** Checks the files that were loaded, or all if they did not load, since a type error may say why. */
export async function checkTypes(
  session: Session,
  groups: Group[],
  loading?: Promise<void>,
): Promise<void> {
  const { typecheck } = await import('../loader/typecheck.js');
  const holders = await Promise.resolve(loading).then(
    () => session.plans,
    () => groups,
  );
  const files = holders.flatMap((holder) => holder.files);
  const documents = files.filter((file) => hasExtension(file, ['.feature.md']));
  const markdown = documents.length > 0 && (await import('../formats/markdown/load.js'));
  typecheck(
    [...groups.flatMap(({ envFile }) => envFile ?? []), ...files],
    markdown ? documents.map(markdown.embeddedIn) : [],
  );
}

export async function runSuite(request: SuiteRequest): Promise<number> {
  const session = openSession(request);
  try {
    const { run } = await loadSuite(session, request);
    return hasFailed(await run(request.options)) ? 1 : 0;
  } finally {
    await session.close();
  }
}
