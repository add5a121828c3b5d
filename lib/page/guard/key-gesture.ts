import { describeElement } from '../describing/describe-element';
import { encloses, isConnected } from '../dom/tree';
import type { Gesture, Outcome } from './gesture';
import { swallow } from './listeners';

/** Reasons, beyond the focus, to count keys as a miss. */
export interface KeyChecks {
  /** Asked at the first key, which is held back if so. */
  wasDisturbed?(field: Element): boolean;
  /** Asked once the keys have landed. */
  wentWrong?(field: Element): boolean;
}

export class KeyGesture implements Gesture {
  private downs = 0;
  private ups = 0;
  private miss: Outcome['miss'];
  /** Set once a key has moved the focus as a person would expect it to. */
  private followsFocus = false;

  constructor(
    private element: Element,
    private readonly keyCount: number,
    private readonly findAgain: () => Element | undefined,
    private readonly checks: KeyChecks,
  ) {}

  see(event: Event): boolean {
    if (event.type === 'beforeunload') return this.downs === this.keyCount;
    if (!event.type.startsWith('key')) return false;
    if (event.type === 'keydown' && !this.miss) this.judge(event as KeyboardEvent);
    if (this.miss) swallow(event);
    else if (event.type === 'keyup') this.ups++;
    return this.ups === this.keyCount;
  }

  outcome(): Outcome {
    if (!this.miss && this.checks.wentWrong?.(this.element)) {
      return { miss: { reason: 'the page did not take the last key' }, keys: this.downs };
    }
    // Tab can take the focus out of this document, and the remaining events with it.
    if (this.downs === this.keyCount || (this.followsFocus && !this.miss)) return {};
    return { miss: this.miss ?? { reason: 'the keys did not reach it' }, keys: this.downs };
  }

  private judge(event: KeyboardEvent): void {
    const hit = event.composedPath()[0] as Element;
    if (!isConnected(this.element)) this.element = this.findAgain() ?? this.element;
    if (!encloses(this.element, hit) && !this.followsFocus) {
      this.miss = { reason: `the page moved the focus to ${describeElement(hit)}` };
    } else if (this.downs === 0 && this.checks.wasDisturbed?.(this.element)) {
      this.miss = { reason: 'the page changed its text or its caret just before the keys' };
    } else {
      this.downs++;
      this.followsFocus ||= event.key === 'Tab';
    }
  }
}
