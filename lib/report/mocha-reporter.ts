import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import Mocha from 'mocha';
import { messageOf } from '../base/message-of';
import { didYouMean } from '../base/nearest';
import { UsageError } from '../base/usage-error';
import type { Reporter } from './reporter';
import {
  stackOf,
  type ErrorRecord,
  type RunResults,
  type SuiteName,
  type TestResult,
} from './results';

type Constructor = (new (
  runner: unknown,
  options: object,
) => { done?(failures: number, then: () => void): void }) & {
  description?: string;
};

const BUILT_IN = Mocha.reporters as unknown as Record<string, Constructor>;

export const mochaReporters = (): [name: string, description: string][] =>
  Object.entries(BUILT_IN)
    .filter(([name]) => /^[a-z-]+$/.test(name) && !['base', 'html'].includes(name))
    .map(([name, reporter]) => [name, reporter.description ?? '']);

export function findMochaReporter(name: string, otherNames: string[]): Constructor {
  const known = mochaReporters().map(([builtIn]) => builtIn);
  if (known.includes(name)) return BUILT_IN[name] as Constructor;
  const require = createRequire(join(process.cwd(), 'index.js'));
  const file = [name, resolve(name)].flatMap((request) => {
    try {
      return [require.resolve(request)];
    } catch {
      return [];
    }
  })[0];
  if (!file) {
    throw new UsageError(
      `There is no reporter "${name}".${didYouMean(name, [...known, ...otherNames])} See --reporters.`,
    );
  }
  try {
    const exported = require(file) as Constructor | { default?: Constructor };
    const reporter = typeof exported === 'function' ? exported : exported.default;
    if (typeof reporter !== 'function') throw new Error('it does not export a class');
    return reporter;
  } catch (error) {
    throw new UsageError(`The reporter "${name}" cannot be loaded: ${messageOf(error)}`);
  }
}

function toError(record: ErrorRecord): Error {
  const { name, message, actual, expected } = record;
  const diff = expected === undefined ? {} : { actual, expected, showDiff: true };
  return Object.assign(new Error(message), { name, stack: stackOf(record) }, diff);
}

/** Plays results to a Mocha reporter as the events of one runner, whichever processes they came from. */
export class MochaReporter implements Reporter {
  private readonly root = new Mocha.Suite('', new Mocha.Context());
  private readonly stats = {
    suites: 0,
    tests: 0,
    passes: 0,
    pending: 0,
    failures: 0,
    start: new Date(),
  };
  private readonly runner = Object.assign(new EventEmitter(), {
    suite: this.root,
    stats: this.stats,
    total: 0,
    failures: 0,
    grepTotal: () => this.runner.total,
  });
  private readonly open: { id: string; suite: Mocha.Suite }[] = [];
  private reporter: InstanceType<Constructor> | undefined;

  constructor(
    private readonly Kind: Constructor,
    private readonly reporterOptions: Record<string, string>,
    /** Takes what the reporter prints, in place of standard output. */
    private readonly redirect?: (text: string) => void,
  ) {
    this.root.root = true;
  }

  start(total: number): void {
    this.runner.total = total;
    const options = { reporterOption: this.reporterOptions, reporterOptions: this.reporterOptions };
    this.printing(() => (this.reporter = new this.Kind(this.runner, options)));
    this.emit('start');
    this.emit('suite', this.root);
  }

  enter(suites: SuiteName[], file?: string): void {
    const shared = this.open.findIndex(({ id }, depth) => id !== suites[depth]?.id);
    while (shared >= 0 && this.open.length > shared) this.emit('suite end', this.open.pop()?.suite);
    for (const { id, title } of suites.slice(this.open.length)) {
      const suite = Mocha.Suite.create(this.current, title);
      suite.file = file;
      this.open.push({ id, suite });
      this.stats.suites++;
      this.emit('suite', suite);
    }
  }

  result(result: TestResult): void {
    const { state, error, duration } = result;
    const file = resolve(result.file);
    this.enter(result.suites, file);
    this.current.file ??= file;
    const test = new Mocha.Test(result.title, state === 'skipped' ? undefined : () => {});
    this.current.addTest(test);
    Object.assign(test, {
      file,
      duration,
      body: '',
      state: state === 'skipped' ? 'pending' : state,
      _currentRetry: result.earlierErrors.length,
    });
    // A browser test that takes a second is not slow.
    test.slow(4000);
    if (state === 'skipped') {
      this.stats.pending++;
      this.emit('pending', test);
    } else {
      this.emit('test', test);
      if (error) this.runner.failures = ++this.stats.failures;
      else this.stats.passes++;
      this.emit(error ? 'fail' : 'pass', test, error && toError(error));
    }
    this.stats.tests++;
    this.emit('test end', test);
  }

  async end({ startedAt, duration }: RunResults): Promise<void> {
    this.enter([]);
    this.emit('suite end', this.root);
    Object.assign(this.stats, {
      start: new Date(startedAt),
      end: new Date(startedAt + duration),
      duration,
    });
    this.emit('end');
    const { reporter } = this;
    if (reporter?.done)
      await new Promise<void>((then) =>
        this.printing(() => reporter.done?.(this.stats.failures, then)),
      );
  }

  private get current(): Mocha.Suite {
    return this.open.at(-1)?.suite ?? this.root;
  }

  private emit(event: string, ...args: unknown[]): void {
    this.printing(() => this.runner.emit(event, ...args));
  }

  private printing(print: () => unknown): void {
    const { redirect } = this;
    if (!redirect) return void print();
    const { write } = process.stdout;
    const { Base } = Mocha.reporters;
    const { useColors } = Base;
    process.stdout.write = (chunk: string | Uint8Array) => (
      redirect(Buffer.from(chunk).toString()),
      true
    );
    Base.useColors = false;
    try {
      print();
    } finally {
      process.stdout.write = write;
      Base.useColors = useColors;
    }
  }
}
