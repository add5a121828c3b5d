import { withoutSpace } from '../../base/text/normalize-space';
import { quote } from '../../base/text/quote';
import type { InputPlan } from '../actions/plan';
import { done, notYet, NonRetryableError, type Answer } from '../answer';
import { isConnected, rootOf, selectAll, textContentOf, type Scope } from '../dom/tree';
import { isFormattingOf } from '../formatting/is-formatting';
import type { Outcome } from '../guard/gesture';
import type { KeyChecks } from '../guard/key-gesture';
import { announceInput } from '../idle/ask-observer';
import { isTextBox } from '../seeing/controls';
import { isEnabled } from '../seeing/state';
import { Key, sendKeys } from '../stages/stage-input';
import { happensSoon, letPageRun, type Progress, type Stages } from '../stages/stages';
import { fieldFinderFor, holdsFocus, takeFocus } from './keyboard';
import { expectValue } from './later-undo';
import type { Neighbours } from './neighbours';
import { awaitPromptWork, hasPromptWork } from './own-timers';
import { valueOf } from './value';

const MOST_FOCUS_LOSSES = 5;

/** Ends the listening of the last `fill`. */
let listening = new AbortController();

/** One `fill` of one field, which the page may replace with a twin as it goes. */
export class FieldFill {
  readonly before: string;
  /** The serial of the page's last task before the input, until that input's prompt work has run. */
  private serialBeforeInput: number | undefined = announceInput();
  private hasHeldText = false;
  private focusLosses = 0;
  /** The fields that were there at the start, none of which can be this one's twin. */
  private readonly others: Set<Element>;
  private readonly isLatest: () => boolean;

  constructor(
    readonly progress: Progress,
    private element: Element,
    readonly text: string,
    private readonly accepts: (field: Element, text: string) => boolean,
    readonly neighbours?: Neighbours,
  ) {
    this.before = valueOf(element);
    listening.abort();
    const { signal } = (listening = new AbortController());
    this.isLatest = () => !signal.aborted;
    this.others = new Set(
      selectAll(rootOf(element) as Scope, 'input, textarea, [contenteditable]'),
    );
    // Before the page's own listeners, which may empty the field as they take it away.
    if (isTextBox(element)) {
      const note = (): void => void (this.hasHeldText ||= element.value === text);
      element.addEventListener('input', note, { capture: true, signal });
    }
    const isEarly = (): boolean =>
      this.serialBeforeInput !== undefined && hasPromptWork(this.serialBeforeInput);
    const check = (): Answer<null> => this.check();
    expectValue(progress.attempt, { verb: 'fill', field: () => this.field, check }, isEarly);
  }

  get field(): Element {
    const twin = !isConnected(this.element) && fieldFinderFor(this.progress.aim)();
    // Once a row has gone, its query finds the next one.
    const isOther = twin && (this.others.has(twin) || this.neighbours?.include(twin, this.text));
    if (twin && !isOther) this.element = twin;
    return this.element;
  }

  /** A page may take a field away, as it does a complete code, but only once it has held the text. */
  isDone(): boolean {
    const { field, text } = this;
    if (isConnected(field)) return (this.hasHeldText = this.accepts(field, text));
    const lastText = isTextBox(field) ? field.value : textContentOf(field);
    return this.hasHeldText || isFormattingOf(withoutSpace(text), withoutSpace(lastText));
  }

  private check(): Answer<null> {
    // The next `fill` may be of a neighbour.
    const damage = this.isLatest() && this.neighbours?.damage();
    if (damage) return notYet(damage);
    if (this.isDone()) return done(null);
    if (!isConnected(this.field)) return notYet('the page took it away before it held the text');
    const actual = valueOf(this.field);
    if (actual === this.text) return notYet('the page did not take the value that its input held');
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

  /**
   * A panel that has just opened may move the focus, and an edit would go where the focus is.
   * Says whether it had to be taken back, after which the selection is anyone's guess.
   */
  regainsFocus(hasMissedKeys = false): boolean {
    if (!isConnected(this.field) || (holdsFocus(this.field) && !hasMissedKeys)) return false;
    if (++this.focusLosses > MOST_FOCUS_LOSSES || takeFocus(this.field))
      throw new NonRetryableError('the page kept moving the focus away from it');
    return true;
  }

  keys(plan: InputPlan, checks?: KeyChecks): Stages<Outcome> {
    return sendKeys(this.progress, this.field, plan, checks);
  }

  /** A key that changes nothing, so that a page which listens for keys hears of the change. */
  async *finishWithKey(): Stages {
    if (holdsFocus(this.field)) yield* this.keys({ keys: Key.shift, maySuffice: true });
  }

  /** Tries each way until the field holds the text. One that gives `false` is the last to be tried. */
  async *tryEach(ways: ((fill: FieldFill) => Stages<boolean | void>)[]): Stages {
    const { progress } = this;
    for (const [index, way] of ways.entries()) {
      if (index > 0 && (!isEnabled(this.field) || takeFocus(this.field))) return;
      if (index > 0) this.serialBeforeInput = announceInput();
      const mayGoOn = (yield* way(this)) !== false;
      await this.settle();
      const damage = this.neighbours?.damage();
      if (damage) throw new NonRetryableError(damage);
      if (!mayGoOn || !isConnected(this.field)) return;
      // A field that shows its store's value may get the new one late, and more input would undo it.
      const isUnchanged = index === 0 && !this.isDone() && valueOf(this.field) === this.before;
      const grace = Math.min(progress.attempt.patience.total / 3, 1000);
      if (isUnchanged) await happensSoon(progress, grace, () => this.isDone());
      if (this.isDone()) return;
    }
  }
}
