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

  noteAction(): void {
    for (const [series, poll] of this.answered) {
      if (poll.isProved) poll.isBeforeAction = true;
      else this.answered.delete(series);
    }
  }

  /** `mayBeCutShort` says that an action may have had it answered early. */
  noteAnswer(flight: Flight, answers: number, mayBeCutShort: boolean): void {
    const isLong = Date.now() - flight.startedAt > LONG;
    const isProved = flight.isKeptOpen || (flight.mayBeRenewal && isLong);
    const isPagesOwn = flight.mayBeRenewal || (!flight.isSetOff && !flight.isByAction);
    if (!isProved && !(isPagesOwn && (isLong || mayBeCutShort))) return;
    if (this.answered.size > MOST_KEPT) this.answered.clear();
    this.answered.set(flight.series, { at: Date.now(), isLong, isProved, answers });
  }

  renews(series: string, answers: number): 'yes' | 'maybe' | 'no' {
    const last = this.answered.get(series);
    this.answered.delete(series);
    if (!last) return 'no';
    const age = Date.now() - last.at;
    if (last.isProved && age < REACTION && !last.isBeforeAction) return 'yes';
    // An answer that came in between may be what has led to this request.
    if (!last.isProved && last.answers !== answers) return 'no';
    return age < (last.isProved || last.isLong ? LONGEST_TURN : REACTION) ? 'maybe' : 'no';
  }
}
