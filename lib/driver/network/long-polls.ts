import { LONGEST_TURN, REACTION, type Flight } from './flight';

/** A request that is open for this long may be a long poll. */
const LONG = 300;
const MOST_KEPT = 2000;

interface Answered {
  at: number;
  isLong: boolean;
  isProved: boolean;
  /** How many requests that were set off had been answered by then. */
  answers: number;
  isBeforeAction?: boolean;
}

/** Tells the request that replaces an answered long poll from one that an action has caused. */
export class LongPolls {
  private readonly answered = new Map<string, Answered>();
  /** Series that have had a proved long poll, and no break since. */
  private readonly unbroken = new Set<string>();

  noteAction(): void {
    for (const [series, poll] of this.answered) {
      if (this.unbroken.has(series)) poll.isBeforeAction = true;
      else this.answered.delete(series);
    }
  }

  /** `mayBeCutShort` says that an action may have had it answered early. */
  noteAnswer(flight: Flight, answers: number, mayBeCutShort: boolean): void {
    const isLong = Date.now() - flight.startedAt > LONG;
    const isProved = flight.isKeptOpen || (flight.mayBeRenewal && isLong);
    const isPagesOwn = flight.mayBeRenewal || (!flight.isSetOff && !flight.isByAction);
    const isPlausible = isLong || mayBeCutShort || this.unbroken.has(flight.series);
    if (!isProved && !(isPagesOwn && isPlausible)) return;
    for (const kept of [this.answered, this.unbroken]) if (kept.size > MOST_KEPT) kept.clear();
    if (isProved) this.unbroken.add(flight.series);
    this.answered.set(flight.series, { at: Date.now(), isLong, isProved, answers });
  }

  renews(series: string, answers: number): 'yes' | 'maybe' | 'no' {
    const last = this.answered.get(series);
    this.answered.delete(series);
    const age = Date.now() - (last?.at ?? -Infinity);
    if (!last || age > LONGEST_TURN) {
      this.unbroken.delete(series);
      return 'no';
    }
    if (last.isProved && age < REACTION && !last.isBeforeAction) return 'yes';
    if (this.unbroken.has(series)) return 'maybe';
    // An answer that came in between may be what has led to this request.
    return last.answers === answers && (last.isLong || age < REACTION) ? 'maybe' : 'no';
  }
}
