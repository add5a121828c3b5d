import type { Assertion } from '../../bridge/locator';
import type { Purpose } from './awaited-work';

const MOST_ACTIONS_KEPT = 1000;
const MOST_SEEN_KEPT = 8;
const PURPOSES: Purpose[] = ['look', 'ask server', 'leave'];

/** A `script` is often only a read, so the action before it stays the last. */
export type ActionKind = 'input' | 'navigation' | 'script';

/** What a test has done in one tab, and whether the tab has been idle since. */
export class ActionHistory {
  #starts: number[] = [];
  #seen: Assertion[] = [];
  #countsSince = -Infinity;
  #isActing = false;
  #hasHadInput = false;
  #idleFor = new Set<Purpose>(PURPOSES);
  /** Set when another tab's action, which may have an effect here, has come since this was idle. */
  #mayBeAffected = false;

  /** When each action began. */
  get starts(): readonly number[] {
    return this.#starts;
  }

  /** What the test has found to be so since its last action. */
  get seen(): readonly Assertion[] {
    return this.#seen;
  }

  /** Work that was caused before this has outlasted a wait. */
  get countsSince(): number {
    return this.#countsSince;
  }

  /** Whether the tab has been found idle, with no action of any user since. */
  get isKnownIdle(): boolean {
    return this.#idleFor.has('look') && !this.#mayBeAffected;
  }

  hasBeenIdleFor(purpose: Purpose): boolean {
    return this.#idleFor.has(purpose);
  }

  /** Whether other tabs wait for this one: if Alice clicks, Bob's assertions wait for her requests. */
  holdsUpOthers(purpose: Purpose): boolean {
    return this.#hasHadInput && !this.#isActing && !this.#idleFor.has(purpose);
  }

  begin(kind: ActionKind, now: number): void {
    this.#isActing = true;
    this.#resume(now);
    if (kind === 'script') return;
    this.#seen = [];
    this.#hasHadInput ||= kind === 'input';
    if (this.#starts.push(now) > MOST_ACTIONS_KEPT) this.#starts.splice(MOST_ACTIONS_KEPT / 2, 1);
  }

  /** What a page begins while an action waits for its element is from before that action. */
  postponeStart(now: number): void {
    // A page that has come meanwhile has had no action yet.
    this.#starts.splice(-1, 1, now);
  }

  end(): void {
    this.#isActing = false;
    this.#idleFor.clear();
  }

  noteActionElsewhere(now: number): void {
    this.#mayBeAffected = true;
    this.#resume(now);
  }

  noteNewPage(now: number): void {
    this.#starts = [];
    this.#idleFor.clear();
    this.#resume(now);
  }

  /** Whether anything in the present page can be an action's work. */
  hasActedSince(time: number): boolean {
    return (this.#starts.at(-1) ?? -Infinity) >= time;
  }

  noteSeen(assertion: Assertion): void {
    if (this.#seen.push(assertion) > MOST_SEEN_KEPT) this.#seen.splice(MOST_SEEN_KEPT / 2, 1);
  }

  noteIdle(purpose: Purpose): void {
    for (const met of PURPOSES.slice(PURPOSES.indexOf(purpose))) this.#idleFor.add(met);
    if (purpose === 'look') this.#hasHadInput = this.#mayBeAffected = false;
  }

  /** Nothing that has been caused so far, or that is before the next action, is waited for again. */
  giveUp(): void {
    this.#countsSince = Infinity;
    this.noteIdle('look');
  }

  #resume(now: number): void {
    if (this.#countsSince === Infinity) this.#countsSince = now;
  }
}
