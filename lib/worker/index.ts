import { bridge } from './bridge';
import { nextTick } from '../base/clock';
import { isDebugging } from '../base/debugging';
import type { FileMistake } from '../base/files/mistakes';
import { messageOf } from '../base/message-of';
import type { ResultOf } from '../bridge/calls';
import type { LocatorStep } from '../bridge/locator';
import { RunningTest } from '../dsl/calls/running-test';
import { callDriver } from '../dsl/calls/driver';
import { host } from '../dsl/host';
import { describeNoBrowser } from '../bridge/no-browser';
import type { Command } from '../ipc/messages';
import type { Plan } from '../ipc/plan';
import { receiveAnswer } from './ask';
import { keepNoIdleConnections } from './connections';
import { tokenMakerOf } from './loading/settings';
import { mistakesIn } from './error-record';
import { captureOutput, leave, notify } from './notify';
import { trackServers } from './own-servers';
import { Passes } from './running/passes';
import { BETWEEN_TESTS, AttemptReporter } from './running/attempt-reporter';
import { loadSuite } from './loading/load-suite';
import { dependencies, writeNodeCoverage } from './loading/test-modules';
import { isSkipSignal, setSupervision, superviseRunnables } from './running/supervise';

let loaded: { plan: Plan; passes: Passes; reporter: AttemptReporter } | undefined;
const warned = new Set<string>();
let mistakes: FileMistake[] | undefined;

function onStrayError(error: unknown): void {
  if (isSkipSignal(error) || RunningTest.claimStrayError?.(error)) return;
  if (RunningTest.current) RunningTest.current.fail(error);
  else if (loaded) loaded.reporter.recordStray(error);
  else mistakes ??= mistakesIn(error);
}

function callDriverOnce(method: 'start' | 'stop', plan: Plan): string | undefined {
  const call = { method, args: plan.setup.browser, wait: 0, deadline: Number.MAX_SAFE_INTEGER };
  const { failure, value } = bridge.call(call);
  for (const warning of (value as ResultOf<'start'> | undefined)?.warnings ?? []) {
    if (!warned.has(warning)) process.stderr.write(`${warning}\n`);
    warned.add(warning);
  }
  return failure && describeNoBrowser(failure);
}

/** After a feature or the root's last hooks: verdicts go to the endpoint, and coverage to the runner. */
function passOnVerdictsAndCoverage(plan: Plan, reporter: AttemptReporter): void {
  const { webdriver, coverage } = plan.setup.browser;
  const verdicts = reporter.verdicts.splice(0);
  if (webdriver) callDriver('noteVerdicts', { verdicts });
  if (coverage)
    notify({ is: 'coverage', scripts: callDriver('takeCoverage', {}, BETWEEN_TESTS) ?? [] });
}

function searchKeptPages(searches: LocatorStep[][], plan: Plan): void {
  notify({ is: 'busy', timeout: 0 });
  const problem = callDriverOnce('start', plan);
  if (problem) return notify({ is: 'done', problem });
  const args = { folder: host.audit?.pagesFolder ?? '', searches };
  const call = {
    method: 'searchKeptPages',
    args,
    wait: 0,
    deadline: Number.MAX_SAFE_INTEGER,
  } as const;
  const { value, failure } = bridge.call(call);
  if (!failure) notify({ is: 'searched', findings: value as (string[] | null)[] });
  notify({ is: 'done', problem: failure && `The audit failed: ${failure.reason}` });
}

async function makeAccessToken(): Promise<void> {
  notify({ is: 'busy', timeout: BETWEEN_TESTS });
  try {
    const accessToken = await tokenMakerOf(host.settings)?.();
    if (typeof accessToken === 'string' && accessToken) return notify({ is: 'done', accessToken });
    notify({ is: 'done', problem: 'it gave no string' });
  } catch (error) {
    notify({ is: 'done', problem: messageOf(error) });
  }
}

async function obey(command: Command): Promise<void> {
  if (command.do === 'answer') return receiveAnswer(command.id, command.answer);
  if (command.do === 'load') {
    await loaded?.passes.finish();
    loaded = mistakes = undefined;
    try {
      const { plan, root, catalogue } = await loadSuite(command.job);
      const reporter = new AttemptReporter(catalogue);
      setSupervision(reporter);
      loaded = { plan, reporter, passes: new Passes(root, catalogue, reporter) };
    } catch (error) {
      mistakes = mistakesIn(error);
    }
    return notify({
      is: 'loaded',
      plan: loaded?.plan,
      mistakes: mistakes ?? [],
      dependencies: dependencies(),
    });
  }
  if (command.do === 'finish') {
    await loaded?.passes.finish();
    notify({ is: 'busy', timeout: BETWEEN_TESTS });
    if (loaded) passOnVerdictsAndCoverage(loaded.plan, loaded.reporter);
    if (loaded && !command.keepsBrowser) callDriverOnce('stop', loaded.plan);
    writeNodeCoverage();
    return notify({ is: 'done' });
  }
  const { plan, passes, reporter } = loaded as NonNullable<typeof loaded>;
  if (command.do === 'makeAccessToken') return makeAccessToken();
  if (command.do === 'searchKeptPages') return searchKeptPages(command.searches, plan);
  if (command.usesBrowser) {
    // Starting a browser, or waiting for a Grid's slot, is not charged to any test.
    notify({ is: 'busy', timeout: 0 });
    const problem = callDriverOnce('start', plan);
    if (problem) return notify({ is: 'done', problem });
  }
  notify({ is: 'busy', timeout: BETWEEN_TESTS });
  // Each worker's env file may have started an app of its own.
  host.settings.baseUrl = plan.setup.baseUrl ?? command.baseUrl;
  await passes.run(command);
  passOnVerdictsAndCoverage(plan, reporter);
  if (host.flags.shake) notify({ is: 'delays', delays: callDriver('takeDelays', {}) ?? {} });
  notify({ is: 'done' });
}

let testsNextTick = nextTick;

/** Node delivers each command by `nextTick`, so a fake one that a test has left stays only while tests run. */
async function withTestsTicks(work: () => Promise<void>): Promise<void> {
  process.nextTick = testsNextTick;
  await work().finally(() => ([testsNextTick, process.nextTick] = [process.nextTick, nextTick]));
}

process.setSourceMapsEnabled(true);
Error.stackTraceLimit = 40;
captureOutput();
trackServers();
keepNoIdleConnections();
if (isDebugging()) notify({ is: 'debugging' });
superviseRunnables();
process.on('uncaughtException', onStrayError);
process.on('unhandledRejection', onStrayError);
process.exit = (code): never => {
  const error = new Error(
    `process.exit(${code ?? ''}) was called, which would have ended the run early.`,
  );
  // The caller may catch what is thrown.
  RunningTest.current?.fail(error);
  throw error;
};
process.on('message', (command: Command) => {
  (command.do === 'answer' ? obey(command) : withTestsTicks(() => obey(command))).catch(
    (error: unknown) => {
      notify({
        is: 'output',
        stream: 'stderr',
        text: `${error instanceof Error ? error.stack : String(error)}\n`,
      });
      leave(1);
    },
  );
});
process.on('disconnect', () => leave(1));
// Code under test must not take this for a child of its own process manager.
process.send = undefined;
