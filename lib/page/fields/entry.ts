import { quote } from '../../base/text/quote';
import type { Plan } from '../actions/plan';
import { done, notYet } from '../answer';
import { countOfLaterWork } from '../dom/changes';
import { encloses, focusedElement, isConnected } from '../dom/tree';
import { expectEffect } from '../guard/effect';
import type { Outcome } from '../guard/gesture';
import type { KeyChecks } from '../guard/key-gesture';
import { isEnabled } from '../seeing/state';
import { Key, sendKeys } from '../stages/stage-input';
import { happensSoon, letPageRun, type Progress, type Stages } from '../stages/stages';
import { fieldFinderFor, focusHolderOf, takeFocus } from './keyboard';
import { valueOf } from './value';

/** How long a page that has put off some work gets to change its mind about the text. */
const AFTERTHOUGHT = 60;

/** One `fill` of one field, which the page may replace with a twin as it goes. */
export class Entry {
  readonly before: string;
  private laterWork: number | undefined = countOfLaterWork();

  constructor(
    readonly progress: Progress,
    private element: Element,
    readonly text: string,
    private readonly accepts: (field: Element, text: string) => boolean,
  ) {
    this.before = valueOf(element);
    expectEffect(() => {
      if (this.hasPutOffWork()) return notYet('the page had not had its turn');
      if (this.isDone()) return done(null);
      const actual = valueOf(this.field);
      return notYet(
        `the page left its value as ${progress.secret && actual ? 'it was' : quote(actual)}`,
      );
    });
  }

  get field(): Element {
    if (!isConnected(this.element))
      this.element = fieldFinderFor(this.progress.aim)() ?? this.element;
    return this.element;
  }

  /** A field that has gone was taken by the page, as a complete code is. */
  isDone(): boolean {
    return !isConnected(this.field) || this.accepts(this.field, this.text);
  }

  private hasPutOffWork(): boolean {
    return this.laterWork !== undefined && countOfLaterWork() !== this.laterWork;
  }

  /** Lets the page do what it has put off, so that the value can be believed. */
  async settle(): Promise<void> {
    await letPageRun(this.progress);
    if (this.hasPutOffWork()) await happensSoon(this.progress, AFTERTHOUGHT, () => !this.isDone());
    this.laterWork = undefined;
  }

  keys(plan: Plan, checks?: KeyChecks): Stages<Outcome> {
    return sendKeys(this.progress, this.field, plan, checks);
  }

  /** A key that changes nothing, so that a page which listens for keys hears of the change. */
  async *finishWithKey(): Stages {
    const focused = focusedElement();
    if (focused && encloses(focusHolderOf(this.field), focused))
      yield* this.keys({ keys: Key.shift, maySuffice: true });
  }

  /** Tries each way until the field holds the text. One that gives `false` is the last to be tried. */
  async *tryEach(ways: ((entry: Entry) => Stages<boolean | void>)[]): Stages {
    const { progress } = this;
    for (const [index, way] of ways.entries()) {
      if (index > 0 && (!isEnabled(this.field) || takeFocus(this.field))) return;
      if (index > 0) this.laterWork = countOfLaterWork();
      const mayGoOn = (yield* way(this)) !== false;
      await this.settle();
      if (!mayGoOn) return;
      // A field that shows its store's value may get the new one late, and more input would undo it.
      const isUnchanged = index === 0 && !this.isDone() && valueOf(this.field) === this.before;
      const grace = Math.min(progress.attempt.patience.total / 3, 1000);
      if (isUnchanged) await happensSoon(progress, grace, () => this.isDone());
      if (this.isDone()) return;
    }
  }
}
