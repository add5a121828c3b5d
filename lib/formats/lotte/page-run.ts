import { setImmediate } from '../../base/clock';
import { didYouMean } from '../../base/text/nearest';
import { RunningTest } from '../../dsl/calls/running-test';
import type { Browser } from '../../dsl/browser/browser';
import type { Context } from '../../dsl/context';
import { Case, type Block, type Group } from './case';
import type { DocumentQuery, Resume } from './document-query';
import { openPage, toOpening, type Opening } from './opening';
import { TimerWatch } from './timer-watch';

/** What the pages of one file share. */
export interface LotteFile {
  base?: string;
  /** What `this` has everywhere in the file. */
  common(resume: Resume): object;
  Query: typeof DocumentQuery;
  /** Every case so far, on any page. */
  cases: Case[];
}

/** One `open`: its page, and the cases that its block defines. */
export class PageRun {
  readonly cases: Case[] = [];
  /** Why the page did not open, or its block did not finish. */
  failure: { error: unknown } | undefined;
  /** Told of a case or a page that is added once the cases have begun. */
  onLateCase: (late: Case) => void = () => {};
  onNestedPage: (nested: PageRun) => void = () => {};
  readonly nestedPages: PageRun[] = [];
  private groups: Group[] = [];
  private started = 0;
  /** Under way while the block has no case yet, and a timer that may define one. */
  private timerStep: Case | undefined;

  constructor(
    readonly opening: Opening,
    private readonly file: LotteFile,
  ) {}

  load(opener: Context): void {
    const timers = new TimerWatch();
    try {
      const { user, browser } = openPage(this.opening, this.file.base, opener);
      const scope = this.scopeFor(undefined, user, browser);
      const result = timers.run<unknown>(() => Reflect.apply(this.opening.block, scope, []));
      if (result instanceof Promise) RunningTest.require().follow(result);
      else if (this.cases.length === 0 && !timers.isIdle) this.awaitTimers(timers, user, browser);
    } catch (error) {
      this.failure = { error };
      for (const unrun of this.cases) unrun.skip();
    }
    if (!this.timerStep) timers.stop();
  }

  /** Starts the cases up to `last`, and goes on past it for as long as one is unfinished. */
  advance(last?: Case): void {
    const target = last ? this.cases.indexOf(last) : Infinity;
    for (let next = this.cases[this.started]; next; next = this.cases[this.started]) {
      const earlier = this.cases.slice(0, this.started);
      if (this.started > target && earlier.every(({ isOver }) => isOver)) return;
      this.started++;
      if (earlier.some(({ state }) => state === 'failed')) next.skip();
      else if (!next.isOver) next.start();
    }
  }

  private awaitTimers(timers: TimerWatch, user: Context, browser: Browser): void {
    const step = new Case("the block's timers", [], () => {}, true);
    step.overdue = 'The block still had a timer set, and no case,';
    step.origin.stack = this.opening.origin.stack;
    this.add(step, user, browser);
    this.timerStep = step;
    timers.onIdle = () => step.pass();
    step.whenOver(() => timers.stop());
  }

  private add(added: Case, user: Context, browser: Browser): void {
    this.timerStep?.pass();
    added.scope = this.scopeFor(added, user, browser);
    this.cases.push(added);
    this.file.cases.push(added);
    this.onLateCase(added);
  }

  private named(name: unknown, waiter: Case): Case {
    const here = this.cases.filter((candidate) => candidate.name === name);
    const [found, other] =
      here.length > 0 ? here : this.file.cases.filter((candidate) => candidate.name === name);
    const names = this.file.cases.map((candidate) => candidate.name);
    if (!found)
      throw new Error(
        `Cannot wait for "${String(name)}": no case has that name.${didYouMean(String(name), names)}`,
      );
    if (other)
      throw new Error(
        `Cannot wait for "${found.name}": the name is ambiguous, since more than one case has it.`,
      );
    if (found === waiter)
      throw new Error(`Cannot wait for "${found.name}": a case cannot wait for itself.`);
    return found;
  }

  private wait(waiter: Case, args: unknown[]): void {
    const block = args.at(-1);
    if (typeof block !== 'function')
      throw new TypeError('wait takes the names of cases, and then a function.');
    const awaited = args
      .slice(0, -1)
      .flat()
      .map((name) => this.named(name, waiter));
    const check = (): void => {
      const unfinished = awaited.find(({ isOver }) => !isOver);
      if (unfinished) unfinished.whenOver(check);
      else if (awaited.some(({ state }) => state === 'skipped')) waiter.skip();
      else waiter.run(block as Block);
    };
    check();
  }

  /** `this`, for the page's block or for one of its cases. */
  private scopeFor(owner: Case | undefined, user: Context, browser: Browser): object {
    const resume: Resume =
      (block) =>
      (error, ...args: unknown[]) => {
        if (owner) return error ? owner.fail(error) : owner.run(block, ...args);
        if (error) throw error;
        block.apply(scope, args);
      };
    const inCase = (name: string): Case => {
      if (owner) return owner;
      throw new Error(`${name} can be used only inside a case, which describe begins.`);
    };
    const openNested = (opening: Opening): void => {
      const nested = new PageRun(opening, this.file);
      nested.load(user);
      this.nestedPages.push(nested);
      this.onNestedPage(nested);
      nested.advance();
    };
    const scope = {
      ...this.file.common(resume),
      page: browser.page,
      $: (selector: string) => new this.file.Query(browser.$(selector), resume),
      success: () => inCase('success').pass(),
      wait: (...args: unknown[]) => this.wait(inCase('wait'), args),
      describe: (name: string, block: Block) => {
        if (typeof block !== 'function')
          throw new TypeError('describe takes a name and a function.');
        this.add(
          new Case(
            String(name),
            [...(owner ? [...owner.groups, owner] : []), ...this.groups],
            block,
          ),
          user,
          browser,
        );
        if (owner) setImmediate(() => this.advance());
      },
      group: (name: string, block: Block) => {
        const outer = this.groups;
        this.groups = [...outer, { name: String(name) }];
        try {
          Reflect.apply(block, scope, []);
        } finally {
          this.groups = outer;
        }
      },
      open: (uri: unknown, ...args: unknown[]) => {
        const opening = toOpening(uri, args);
        if (owner) return openNested(opening);
        // Beside cases, it takes its turn among them.
        const turn: Case = new Case(
          opening.label,
          this.groups,
          () => (openNested(opening), turn.pass()),
          true,
        );
        this.add(turn, user, browser);
      },
    };
    return scope;
  }
}
