import { AsyncLocalStorage } from 'node:async_hooks';
import Mocha from 'mocha';
import { assertShape, isRecord } from '../../base/shape';
import { formatDuration } from '../../base/text/format-duration';
import { within } from '../../base/within';
import { metadata } from '../../dsl/mocha-metadata';
import { TEST_OPTIONS, type TestOptions } from '../../dsl/options';

const NAMES = [
  'describe',
  'xdescribe',
  'context',
  'xcontext',
  'it',
  'xit',
  'specify',
  'xspecify',
  'before',
  'after',
  'beforeEach',
  'afterEach',
];

type Definer = ((...args: unknown[]) => unknown) & { only?: Definer; skip?: Definer };
type Definers = Record<string, Definer>;

/** The `describe` whose function is running, or has gone on after an `await`. */
interface Describing {
  file: string;
  definers(): Definers;
}

/** Holds the stack of each test's, hook's and suite's definition. */
export const definitions = new WeakMap<object, Error>();

/** Mocha's BDD functions over one root suite, with each definition credited to the right file. */
export class Bdd {
  readonly root: Mocha.Suite;
  /** The definitions that used `.only`. */
  readonly exclusives: Error[] = [];
  readonly globals: Definers = {};
  private readonly mocha: Mocha;
  private definers: Definers;
  private readonly describing = new AsyncLocalStorage<Describing>();
  private readonly unfinished = new Map<PromiseLike<unknown>, string>();
  private isLoaded = false;

  constructor(private readonly currentFile: () => string) {
    this.mocha = new Mocha({ ui: 'bdd', forbidOnly: false });
    this.root = this.mocha.suite;
    this.root.removeAllListeners('pre-require');
    this.definers = this.freshDefiners();
    for (const name of NAMES) {
      const isSuite = /describe|context/.test(name);
      const definer = this.forward(() => this.current[name], isSuite);
      if (this.definers[name]?.only) {
        definer.only = this.forward(() => this.current[name]?.only, isSuite, true);
        definer.skip = this.forward(() => this.current[name]?.skip, isSuite);
      }
      this.globals[name] = definer;
    }
  }

  /** Runs `define` as if no suite were open. A suite that `define` leaves open is closed afterwards. */
  atTopLevel<T>(define: () => T): T {
    const outer = this.definers;
    this.definers = this.freshDefiners();
    try {
      return this.describing.exit(define);
    } finally {
      this.definers = outer;
    }
  }

  /** The file of the `describe` that is defining tests, which may have finished loading. */
  get describingFile(): string | undefined {
    return this.openDescribe?.file;
  }

  /** Waits for each async `describe`, so that what it defines late is planned too. */
  async awaitDefinitions(timeout: number): Promise<void> {
    for (const [promise, title] of this.unfinished) {
      this.unfinished.delete(promise);
      const ended = Promise.resolve(promise).then(() => true);
      if (!(await (timeout > 0 ? within(timeout, ended) : ended)))
        throw new Error(`describe("${title}") had not finished after ${formatDuration(timeout)}.`);
    }
  }

  /** From now on the tests are planned, and a test that is defined outside a suite would never run. */
  endLoading(): void {
    this.isLoaded = true;
    this.describing.disable();
  }

  /** Forgets any suite that a file which failed to load left open. */
  restart(): void {
    this.unfinished.clear();
    this.definers = this.freshDefiners();
  }

  private freshDefiners(suite = this.root): Definers {
    const definers: Definers = {};
    Mocha.interfaces.bdd(suite);
    suite.emit('pre-require', definers, '', this.mocha);
    suite.removeAllListeners('pre-require');
    return definers;
  }

  private get openDescribe(): Describing | undefined {
    return this.isLoaded ? undefined : this.describing.getStore();
  }

  private get current(): Definers {
    return this.openDescribe?.definers() ?? this.definers;
  }

  /** Mocha closes a suite when its function returns. This keeps it open to what that function goes on to do. */
  private keptOpen(body: Definer): Definer {
    const [opener, file] = [this.current, this.currentFile()];
    const run = (suite: Mocha.Suite): void => {
      let definers: Definers | undefined = opener;
      const describing = { file, definers: () => (definers ??= this.freshDefiners(suite)) };
      const result = this.describing.run(describing, () => body.call(suite)) as
        Promise<unknown> | undefined;
      definers = undefined;
      if (typeof result?.then !== 'function') return;
      result.then(undefined, () => {});
      this.unfinished.set(result, suite.title);
    };
    return function (this: Mocha.Suite): void {
      run(this);
    };
  }

  private refuseIfLost(defined: Mocha.Suite | Mocha.Runnable): void {
    const isRun =
      defined instanceof Mocha.Test
        ? metadata.phase === 'root before'
        : metadata.phase !== undefined;
    if (!this.isLoaded || defined.parent !== this.root || isRun || defined instanceof Mocha.Hook)
      return;
    throw new Error(
      `"${defined.title}" is defined too late to be run. Define it while its file loads, or in an async describe.`,
    );
  }

  private forward(target: () => Definer | undefined, isSuite: boolean, exclusive = false): Definer {
    return (...args) => {
      const definition = new Error();
      if (exclusive) this.exclusives.push(definition);
      const options = isRecord(args[1]) ? (args.splice(1, 1)[0] as TestOptions) : undefined;
      if (options) assertShape(options, TEST_OPTIONS, 'options');
      const body = args[1];
      if (isSuite && !this.isLoaded && typeof body === 'function')
        args[1] = this.keptOpen(body as Definer);
      const defined = target()?.(...args) as Mocha.Suite | Mocha.Runnable | undefined;
      if (!defined || definitions.has(defined)) return defined;
      this.refuseIfLost(defined);
      definitions.set(defined, definition);
      if (options) metadata.options.set(defined, options);
      defined.file = this.currentFile();
      return defined;
    };
  }
}
