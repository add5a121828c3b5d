import Mocha from 'mocha';
import { assertShape, isRecord } from '../../base/shape';
import { marks } from '../../dsl/marks';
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

  constructor(private readonly currentFile: () => string) {
    this.mocha = new Mocha({ ui: 'bdd', forbidOnly: false });
    this.root = this.mocha.suite;
    this.root.removeAllListeners('pre-require');
    this.definers = this.freshDefiners();
    for (const name of NAMES) {
      const definer = this.forward(() => this.definers[name]);
      if (this.definers[name]?.only) {
        definer.only = this.forward(() => this.definers[name]?.only, true);
        definer.skip = this.forward(() => this.definers[name]?.skip);
      }
      this.globals[name] = definer;
    }
  }

  /** Runs `define` as if no suite were open. Afterwards, even one that it left open is forgotten. */
  atTopLevel<T>(define: () => T): T {
    const outer = this.definers;
    this.definers = this.freshDefiners();
    try {
      return define();
    } finally {
      this.definers = outer;
    }
  }

  /** Forgets any suite that a file which failed to load left open. */
  restart(): void {
    this.definers = this.freshDefiners();
  }

  private freshDefiners(): Definers {
    const definers: Definers = {};
    Mocha.interfaces.bdd(this.root);
    this.root.emit('pre-require', definers, '', this.mocha);
    this.root.removeAllListeners('pre-require');
    return definers;
  }

  private forward(target: () => Definer | undefined, exclusive = false): Definer {
    return (...args) => {
      const definition = new Error();
      if (exclusive) this.exclusives.push(definition);
      const options = isRecord(args[1]) ? (args.splice(1, 1)[0] as TestOptions) : undefined;
      if (options) assertShape(options, TEST_OPTIONS, 'options');
      const defined = target()?.(...args) as Mocha.Suite | Mocha.Runnable | undefined;
      if (!defined || definitions.has(defined)) return defined;
      definitions.set(defined, definition);
      if (options) marks.options.set(defined, options);
      defined.file = this.currentFile();
      return defined;
    };
  }
}
