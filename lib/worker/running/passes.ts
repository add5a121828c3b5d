import Mocha from 'mocha';
import { host } from '../../dsl/host';
import { ignoreEarlierMail } from '../../dsl/inbox';
import { featureAround, metadata } from '../../dsl/mocha-metadata';
import { UserHandle } from '../../dsl/calls/user-handle';
import type { Command } from '../../ipc/messages';
import { isIsolated, snapshotTree, type Catalogue } from '../loading/catalogue';
import type { AttemptReporter } from './attempt-reporter';
import { cleanUpHookFor, isHook } from './clean-up';

/** Mocha's own lists, which it has no public way to change. */
interface Hooks {
  _beforeAll: Mocha.Hook[];
  _afterAll: Mocha.Hook[];
}

const groupOf = (suite: Mocha.Suite): Mocha.Suite => metadata.resumed.get(suite) ?? suite;

function endScenario(): void {
  metadata.endScenario?.();
  metadata.endScenario = undefined;
}

/** Runs chosen tests through Mocha, a feature at a time, with the root's hooks once around them all. */
export class Passes {
  private readonly rootHooks: Hooks;
  private hasRun = false;
  private isSequential = false;
  private lastTestId: string | undefined;

  constructor(
    private readonly root: Mocha.Suite,
    private readonly catalogue: Catalogue,
    private readonly reporter: AttemptReporter,
  ) {
    const { _beforeAll, _afterAll } = root as unknown as Hooks;
    this.rootHooks = { _beforeAll, _afterAll };
    Object.assign(root, { _afterAll: [] });
  }

  async run({
    feature: featureId,
    tests: testIds,
    bail,
    sequential,
    isRetry,
  }: Extract<Command, { do: 'run' }>): Promise<void> {
    const { root, catalogue } = this;
    const top = catalogue.topSuite(featureId);
    const { suites, tests } = root;
    root.suites = top ? [top] : [];
    const restore = snapshotTree([root]);
    const wanted = new Set(testIds);
    const prune = (suite: Mocha.Suite): void => {
      suite.tests = suite.tests.filter((test) => wanted.has(catalogue.idOf(test)));
      suite.suites = [...suite.suites];
      suite.bail(bail || suite.bail());
      suite.suites.forEach(prune);
    };
    prune(root);
    this.hasRun = true;
    this.isSequential = sequential;
    this.reporter.isRetry = isRetry;
    this.lastTestId = testIds.at(-1);
    ignoreEarlierMail();
    try {
      const failedHooks = await this.runRoot();
      // A root `before` hook that failed runs again for each feature, since in Mocha it would stop them all.
      if (!failedHooks.some((hook) => this.rootHooks._beforeAll.includes(hook)))
        Object.assign(root, { _beforeAll: [] });
    } finally {
      restore();
      Object.assign(root, { suites, tests });
      UserHandle.closeAll();
    }
  }

  /** Runs the root's `after` hooks. */
  async finish(): Promise<void> {
    const _afterAll = [cleanUpHookFor(this.root) ?? [], this.rootHooks._afterAll].flat();
    if (!this.hasRun || _afterAll.length === 0) return;
    this.hasRun = false;
    // Mocha runs no hook of a suite without tests.
    const placeholder = Object.assign(new Mocha.Test(''), { parent: this.root });
    Object.assign(this.root, { suites: [], tests: [placeholder], _beforeAll: [], _afterAll });
    await this.runRoot(placeholder);
  }

  private async runRoot(unreported?: Mocha.Test): Promise<Mocha.Hook[]> {
    const { reporter } = this;
    const runner = new Mocha.Runner(this.root, { delay: false });
    // The worker handles stray errors itself, and trims stacks itself.
    Object.assign(runner, { uncaught: () => {}, unhandled: () => {}, fullStackTrace: true });
    const failedHooks: Mocha.Hook[] = [];
    const brokenGroups = new Set<Mocha.Suite>();
    const skipRest = (suite: Mocha.Suite): void => {
      for (const test of suite.tests) if (!test.state) test.pending = true;
      suite.suites.forEach(skipRest);
    };
    runner.on('suite', (suite) => (metadata.phase = suite.root ? 'root before' : 'features'));
    runner.on('suite', (suite) => brokenGroups.has(groupOf(suite)) && skipRest(suite));
    runner.on('suite end', (suite) => {
      metadata.currentTest = undefined;
      endScenario();
      const feature = metadata.features.get(suite);
      if (feature) UserHandle.closeAll(feature.featureUsers);
    });
    runner.on('test', (test) => {
      metadata.currentTest = test;
      metadata.phase = 'features';
      if (test !== unreported) reporter.noteStart(test);
      endScenario();
      const isScenario = metadata.scenarios.has(test);
      if (isScenario) reporter.discardSteps();
      reporter.sharesPage = this.isSequential && !isScenario;
      reporter.goesOn =
        ((this.isSequential && !isScenario) || metadata.steps.has(test)) &&
        this.catalogue.idOf(test) !== this.lastTestId;
      // In a sequential feature, one test may cause a mail that the next test reads.
      if (!this.isSequential) ignoreEarlierMail();
      const feature = featureAround(test.parent);
      if (feature && isIsolated(test, host.settings)) UserHandle.closeAll(feature.featureUsers);
    });
    runner.on(
      'hook',
      (hook) => /^"(before|after) all"/.test(hook.title) && (metadata.currentTest = undefined),
    );
    runner.on('hook end', (hook) => isHook(hook, 'after') && reporter.endAfterHook());
    runner.on('pass', (test) => {
      reporter.record(test, 'passed');
      if (!metadata.steps.has(test) && !this.isSequential) reporter.discardSteps();
    });
    runner.on('pending', (test) => test !== unreported && reporter.record(test, 'skipped'));
    runner.on('retry', (test, error) => reporter.noteRetry(test, error));
    runner.on('fail', (runnable: Mocha.Runnable, error) => {
      reporter.record(runnable, 'failed', error);
      if (runnable instanceof Mocha.Hook) failedHooks.push(runnable);
      if (!metadata.steps.has(runnable) || !runnable.parent) return;
      brokenGroups.add(groupOf(runnable.parent));
      skipRest(runnable.parent);
    });
    await new Promise((resolve) => runner.run(resolve));
    runner.dispose();
    metadata.phase = undefined;
    reporter.discardSteps();
    return failedHooks;
  }
}
