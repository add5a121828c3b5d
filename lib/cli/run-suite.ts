import type { Flags } from '../ipc/job';
import { hasExtension } from '../loader/extensions';
import { hasFailed, type RunResults } from '../report/results';
import { idsOf, type TestName } from '../runner/last-run';
import type { LoadedSuite } from '../runner/loaded-suite';
import type { Runner, RunnerOptions } from '../runner/runner';
import type { Answers } from '../runner/runner-context';
import type { Selection } from '../runner/selecting/selection';
import { resultsFolderAt } from './flags';
import { wantsEvents, wantsHtml, type ReportOptions } from './reporters/choices';
import { withRunner, type CommandRunnerOptions, type Printer } from './with-runner';

/** What a command that runs tests with the usual reports has been asked for. */
export interface SuiteRequest extends Pick<CommandRunnerOptions, 'env'> {
  tests: RunnerOptions['tests'];
  flags: Flags;
  selection?: Selection;
  /** For `--last-failed`. */
  failed?: TestName[];
  report: ReportOptions;
  results?: string;
  typecheck?: boolean;
  answerMessage?: Answers['message'];
}

export function runnerOptionsFor(request: SuiteRequest): CommandRunnerOptions {
  const { tests, env, flags, selection, report, answerMessage } = request;
  const tellsProgress = wantsEvents(report);
  // A shard's results may be merged into an html report later.
  const recordsSteps = !!selection?.shard || wantsHtml(report) || tellsProgress;
  const findsLines = flags.findsLines || tellsProgress;
  return {
    tests,
    env,
    flags: { ...flags, recordsSteps, tellsProgress, findsLines },
    answers: {
      message: answerMessage,
      prompt: async (prompt) => (await import('./terminal/terminal.js')).pauseAt(prompt),
      resume: async () => (await import('./terminal/terminal.js')).terminal.resume(),
    },
  };
}

export const selectionFor = (
  { selection, failed }: SuiteRequest,
  suite: LoadedSuite,
): Selection => ({
  ...selection,
  ids: failed && idsOf(failed, suite.features),
});

/** Loads the files, and sets up the reports. Gives the function that runs the tests into them. */
export async function loadForReports(
  runner: Runner,
  printer: Printer,
  request: SuiteRequest,
): Promise<{ suite: LoadedSuite; run: (selection: Selection) => Promise<RunResults> }> {
  const shard = request.selection?.shard;
  const resultsFolder = resultsFolderAt(request.results, shard && `shard-${shard.index}`);
  const loading = runner.load();
  loading.catch(() => {});
  // The workers are starting meanwhile.
  const { Reports } = await import('./reporters/reports.js');
  printer.reportTo(new Reports(request.report, resultsFolder));
  if (request.typecheck) await checkTypes(runner, loading);
  const suite = await loading;
  return { suite, run: (selection) => suite.run(selection, { resultsFolder, remembers: true }) };
}

/** Checks the files that were loaded, or all if they did not load, since a type error may say why. */
export async function checkTypes(
  runner: Runner,
  loading: Promise<LoadedSuite> | LoadedSuite,
): Promise<void> {
  const groups = runner.findFiles();
  const { typecheck } = await import('../loader/typecheck.js');
  const holders = await Promise.resolve(loading).then(
    ({ plans }) => plans,
    () => groups,
  );
  const files = [...new Set(holders.flatMap((holder) => holder.files))];
  const documents = files.filter((file) => hasExtension(file, ['.feature.md']));
  const markdown = documents.length > 0 && (await import('../formats/markdown/load.js'));
  typecheck(
    [...groups.flatMap(({ envFile }) => envFile ?? []), ...files],
    markdown ? documents.map(markdown.embeddedIn) : [],
    (text) => process.stderr.write(`Warning: ${text}\n`),
  );
}

/** Gives the exit code. */
export const runSuite = (request: SuiteRequest): Promise<number> =>
  withRunner(runnerOptionsFor(request), async (runner, printer) => {
    const { suite, run } = await loadForReports(runner, printer, request);
    return hasFailed(await run(selectionFor(request, suite))) ? 1 : 0;
  });
