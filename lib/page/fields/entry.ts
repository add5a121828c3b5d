import { quote } from '../../base/text/quote';
import type { Plan } from '../actions/plan';
import { done, notYet, type Answer } from '../answer';
import { encloses, focusedElement, isConnected } from '../dom/tree';
import type { Outcome } from '../guard/gesture';
import type { KeyChecks } from '../guard/key-gesture';
import { announceInput } from '../idle/ask-observer';
import { isTextBox } from '../seeing/controls';
import { isEnabled } from '../seeing/state';
import { Key, sendKeys } from '../stages/stage-input';
import { happensSoon, letPageRun, type Progress, type Stages } from '../stages/stages';
import { fieldFinderFor, focusHolderOf, takeFocus } from './keyboard';
import { expectFilled } from './later-undo';
import { awaitPromptWork, hasPromptWork } from './own-timers';
import { valueOf } from './value';

/** One `fill` of one field, which the page may replace with a twin as it goes. */
export class Entry {
  readonly before: string;
  /** The serial of the page's last task before the input, until that input's prompt work has run. */
  private serialBeforeInput: number | undefined = announceInput();

  constructor(
    readonly progress: Progress,
    private element: Element,
    readonly text: string,
    private readonly accepts: (field: Element, text: string) => boolean,
  ) {
    this.before = valueOf(element);
    const isEarly = (): boolean =>
      this.serialBeforeInput !== undefined && hasPromptWork(this.serialBeforeInput);
    expectFilled(progress, { field: () => this.field, check: () => this.check() }, isEarly);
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

  private check(): Answer<null> {
    if (this.isDone()) return done(null);
    const actual = valueOf(this.field);
    const shown = this.progress.secret && actual ? 'it was' : quote(actual);
    return notYet(`the page left its value as ${shown}`);
  }

  /** Lets the page do what the input has made it put off, so that the value can be believed. */
  async settle(): Promise<void> {
    // An editor reads its changes back from the document, when the browser tells it of them.
    if (!isTextBox(this.field) || !this.isDone()) await letPageRun(this.progress);
    if (this.serialBeforeInput !== undefined) await awaitPromptWork(this.serialBeforeInput);
    this.serialBeforeInput = undefined;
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
      if (index > 0) this.serialBeforeInput = announceInput();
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
