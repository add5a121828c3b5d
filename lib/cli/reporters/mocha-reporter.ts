import { EventEmitter } from 'node:events';
import { resolve } from 'node:path';
import Mocha from 'mocha';
import { printable } from '../../base/text/printable';
import { builtInName, type Constructor } from './find-reporter';
import type { Reporter } from './reporter';
import type { PlannedResult } from '../../runner/events';
import {
  stackOf,
  type ErrorRecord,
  type RunResults,
  type SuiteName,
  type TestResult,
} from '../../report/results';

/** These draw a bar, which cannot go past the number of tests that was announced. */
const WITH_A_BAR = ['progress', 'landing'];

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
  private readonly suites = new Map<string, Mocha.Suite>();
  /** The tests that have no result yet. */
  private readonly planned = new Map<string, Mocha.Test>();
  private readonly name: string | undefined;
  private reporter: InstanceType<Constructor> | undefined;

  constructor(
    private readonly Kind: Constructor,
    private readonly reporterOptions: Record<string, string>,
    /** Takes what the reporter prints, in place of standard output. */
    private readonly redirect?: (text: string) => void,
  ) {
    this.root.root = true;
    this.name = builtInName(Kind);
  }

  start(outline: PlannedResult[]): void {
    this.runner.total = outline.length;
    // As in Mocha, a suite holds all its tests by the time it is announced.
    for (const planned of outline) this.planned.set(planned.id, this.addTest(planned));
    const options = { reporterOption: this.reporterOptions, reporterOptions: this.reporterOptions };
    this.printing(() => (this.reporter = new this.Kind(this.runner, options)));
    this.emit('start');
    this.emit('suite', this.root);
  }

  /** A hook of an outer suite, or of none, runs between the tests of an inner one, whose heading is to be printed once. */
  enter(suites: SuiteName[]): void {
    if (!suites.every(({ id }, depth) => id === this.open[depth]?.id)) this.moveTo(suites);
  }

  private moveTo(suites: SuiteName[]): void {
    const shared = this.open.findIndex(({ id }, depth) => id !== suites[depth]?.id);
    while (shared >= 0 && this.open.length > shared) this.emit('suite end', this.open.pop()?.suite);
    for (const { id } of suites.slice(this.open.length)) {
      const suite = this.suites.get(id);
      // One without tests is announced only if something in it fails.
      if (!suite) return;
      this.open.push({ id, suite });
      this.stats.suites++;
      this.emit('suite', suite);
    }
  }

  result(result: TestResult): void {
    if (result.kind === 'hook') return this.failHook(result);
    const { id, state, error, duration, earlierErrors } = result;
    const test = this.planned.get(id) ?? this.addTest(result);
    this.planned.delete(id);
    this.moveTo(result.suites);
    if (state === 'skipped') {
      Object.assign(test, { state: 'pending', pending: true, fn: undefined });
      // Mocha's reporters show nothing of a pending test but its title.
      if (result.skipReason) test.title += ` (${printable(result.skipReason)})`;
      this.stats.pending++;
      this.emit('pending', test);
    } else {
      for (const [retry, earlier] of earlierErrors.entries()) {
        this.emit('test', Object.assign(test, { _currentRetry: retry }));
        this.emit('retry', test, this.toError(earlier, result));
      }
      this.emit('test', Object.assign(test, { _currentRetry: earlierErrors.length }));
      Object.assign(test, { state, duration });
      if (error) this.fail(test, error, result);
      else {
        this.stats.passes++;
        this.emit('pass', test);
      }
    }
    const isOverTheBar =
      ++this.stats.tests > this.runner.total && WITH_A_BAR.includes(this.name ?? '');
    if (!isOverTheBar) this.emit('test end', test);
  }

  async end({ startedAt, duration }: RunResults): Promise<void> {
    this.moveTo([]);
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

  private suiteFor({ suites, file }: PlannedResult): Mocha.Suite {
    return suites.reduce((parent, { id, title }) => {
      const suite =
        this.suites.get(id) ??
        Object.assign(Mocha.Suite.create(parent, title), { file: resolve(file) });
      this.suites.set(id, suite);
      return suite;
    }, this.root);
  }

  private addTest(planned: PlannedResult): Mocha.Test {
    const test = new Mocha.Test(planned.title, () => {});
    this.suiteFor(planned).addTest(test);
    // A browser test that takes a second is not slow.
    test.slow(4000);
    return Object.assign(test, { file: resolve(planned.file), body: '' });
  }

  /** A hook is no test: it fails, and is not counted among them. */
  private failHook(result: TestResult): void {
    const { title, duration, error, file } = result;
    const parent = this.suiteFor(result);
    // Some reporters pass over a suite that holds nothing, and then have nowhere to put the failure.
    if (!parent.root && parent.tests.length + parent.suites.length === 0)
      Mocha.Suite.create(parent, '');
    const hook = Object.assign(new Mocha.Hook(title, () => {}), {
      parent,
      duration,
      ctx: parent.ctx,
      file: resolve(file),
      body: '',
    });
    const list = /^"(before|after) (all|each)"/.exec(title)?.slice(1) ?? ['after', 'all'];
    (Reflect.get(parent, `_${list[0]}${list[1] === 'all' ? 'All' : 'Each'}`) as Mocha.Hook[]).push(
      hook,
    );
    this.moveTo(result.suites);
    this.emit('hook', hook);
    if (error) this.fail(Object.assign(hook, { state: 'failed' }), error, result);
  }

  private fail(runnable: Mocha.Runnable, record: ErrorRecord, result: TestResult): void {
    this.runner.failures = ++this.stats.failures;
    this.emit('fail', runnable, this.toError(record, result));
  }

  private toError(record: ErrorRecord, { file }: TestResult): Error {
    const { name, message, actual, expected } = record;
    const diff = expected === undefined ? {} : { actual, expected, showDiff: true };
    // Reporters that look for the place expect a frame as V8 writes it for a test's function.
    const readsFrames = !this.name || this.name === 'github-actions';
    const places = record.frames.length > 0 ? record.frames : [file];
    const frames = readsFrames
      ? places.map(
          (place) => `Context.<anonymous> (${/:\d+$/.test(place) ? place : `${place}:1:1`})`,
        )
      : record.frames;
    return Object.assign(new Error(message), { name, stack: stackOf({ ...record, frames }) }, diff);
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
