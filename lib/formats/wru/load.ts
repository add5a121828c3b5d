import type Mocha from 'mocha';
import { now } from '../../base/clock';
import { displayPath } from '../../base/files/display-path';
import { messageOf } from '../../base/message-of';
import { resolveAddress } from '../../dsl/browser/address';
import { RunningTest } from '../../dsl/calls/running-test';
import { feature } from '../../dsl/feature';
import { host } from '../../dsl/host';
import type { Modules } from '../../loader/modules';
import { addTest, childOf } from '../add-test';
import type { Problem } from './in-page';
import { PageRun, toError } from './page-run';

function throwIfAny(problems: Problem[]): void {
  const error = toError(problems);
  if (error) throw error;
}

function shuffled<T>(items: T[]): T[] {
  const keyed = items.map((item) => ({ item, key: Math.random() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}

/** Gives each test in a page a Mocha test. They are known only once the page has loaded, and a test may add more. */
class Mounting {
  private count = 0;
  /** Why the page can run no more tests. */
  private loss: string | undefined;

  constructor(
    private readonly page: PageRun,
    private readonly feature: Mocha.Suite,
  ) {}

  /** Adds the tests that are new, and after them a step for what follows the last. */
  mount(suite: Mocha.Suite): void {
    const { names, random } = this.page.status;
    const fresh = [...names.entries()].slice(this.count);
    this.count = names.length;
    const run = (test: Mocha.Context, index?: number): void => this.run(test, index);
    const { page } = this;
    for (const [index, name] of random ? shuffled(fresh) : fresh) {
      addTest(suite, name, function (this: Mocha.Context) {
        run(this, index);
        if (page.status.isEmpty) this.skip();
      });
    }
    const mountLater = (): boolean => {
      // Mocha has taken its list of a running suite's tests, but still sees new suites at its end.
      if (page.status.names.length > this.count)
        return (this.mount(childOf(this.feature, 'added later')), true);
      return false;
    };
    const isLost = (): boolean => !!this.loss;
    addTest(
      suite,
      'after the last test',
      function (this: Mocha.Context) {
        if (isLost() || mountLater()) return;
        run(this);
        mountLater();
      },
      true,
    );
  }

  private run(test: Mocha.Context, index: number | undefined): void {
    if (this.loss)
      throw new Error(`It was not run, since an earlier test lost the page: ${this.loss}`);
    const { startedAt } = RunningTest.require();
    const timeout = test.timeout();
    let problems: Problem[];
    try {
      // An `async` has a timeout of its own, which may be the longer.
      problems = this.page.run(
        index,
        (time) => timeout && test.timeout(now() - startedAt + time + timeout),
      );
    } catch (error) {
      this.loss = messageOf(error).split('\n')[0];
      throw error;
    }
    throwIfAny(problems);
  }
}

/** Defines the feature that a wru file, or a page with wru tests, stands for. */
export function loadWruFile(file: string, modules: Modules, address: string | undefined): void {
  modules.defineAs(file, () => {
    const suite: Mocha.Suite = feature(
      displayPath(file),
      { sequential: true, isolate: 'feature' },
      ({ browser }) => {
        const page = new PageRun(file, browser);
        let failure: unknown;
        // Mocha takes a suite's tests after this hook, so those that it adds are run.
        before(() => {
          try {
            throwIfAny(page.load(address && resolveAddress(address)));
            if (page.status.names.length === 0)
              throw new Error(
                `${displayPath(file)} has no tests: it did not call wru.test within ${host.settings.wait} ms.`,
              );
            new Mounting(page, suite).mount(suite);
          } catch (error) {
            failure = error;
          }
        });
        feature.step('load the file', () => {
          if (failure) throw failure;
        });
      },
    );
  });
}
