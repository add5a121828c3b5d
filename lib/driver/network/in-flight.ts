import type { RequestOutline } from '../protocol/extensions';
import { Polling, seriesOf } from './polling';
import { kindOf } from './request-kind';

/** How long a page may take to make its next request, once it has an answer. */
export const REACTION = 50;
/** The same after an action, unless the page is seen to have had its turn sooner. */
const LONGEST_TURN = 500;
/** A request that is open for this long may be a long poll. */
const LONG = 300;
/** A request that may be the next long poll, or may be the action's, is waited for this long. */
const DOUBT = 1000;
const MOST_ENDED_KEPT = 2000;

/** A request that has not been answered in full. */
export interface Flight {
  id: string;
  method: string;
  url: string;
  frame: string;
  series: string;
  startedAt: number;
  isScript: boolean;
  /** Whether the page's HTML asked for it. */
  isParsed: boolean;
  /** Whether the page is known to keep it open: it has outlasted a wait, or replaced such a one. */
  isKeptOpen: boolean;
  /** Whether the last action or navigation set it off. */
  isSetOff: boolean;
  /** Whether any action did, as opposed to a page by itself. */
  isByAction: boolean;
  mayBePolling: boolean;
  /** When it is taken for a long poll, if it is still open. */
  doubtEndsAt?: number;
  /** Set once its response has begun, where the end of that may never be reported. */
  mayBeUnread?: boolean;
  /** When it was told to go elsewhere, until it does. */
  redirectedAt?: number;
}

interface AnsweredPoll {
  at: number;
  isKeptOpen: boolean;
  /** How many requests that were set off had been answered by then. */
  answers: number;
  isBeforeAction?: boolean;
}

export const nameOf = ({ method, url }: Flight): string => `${method} ${url.slice(0, 200)}`;

/** One tab's open requests, and which of them its last action or navigation set off. */
export class InFlight {
  /** When the last request that was set off ended. */
  answeredAt = 0;
  /** The latest such request, for messages. */
  lastAnswered: string | undefined;
  /** Rises with all that the page needs a turn to deal with: each action, and each answer. */
  causes = 1;
  /** When a script last arrived that the page has not yet had the time to run. */
  scriptAt: number | undefined;
  isActing = false;
  private causesDealtWith = 0;
  private wasScriptParsed = false;
  private answers = 0;
  private hasGivenUp = false;
  private isNavigation = true;
  private causeUntil = Date.now() + LONGEST_TURN;
  private readonly open = new Map<string, Flight>();
  private readonly ended = new Set<string>();
  private readonly polling = new Polling();
  /** When a request that the page had kept open by itself was answered, by series. */
  private readonly longPolls = new Map<string, AnsweredPoll>();

  get ids(): string[] {
    return [...this.open.keys()];
  }

  get setOff(): Flight[] {
    return [...this.open.values()].filter(({ isSetOff }) => isSetOff);
  }

  get scripts(): Flight[] {
    return [...this.open.values()].filter(({ isScript }) => isScript);
  }

  get isQuiet(): boolean {
    return this.hasGivenUp || (this.causesDealtWith === this.causes && this.setOff.length === 0);
  }

  /** From now on, earlier requests are no concern of an assertion. */
  beginAction(kind: 'action' | 'navigation'): void {
    for (const flight of this.open.values()) flight.isSetOff = false;
    this.isActing = true;
    this.isNavigation = kind === 'navigation';
    this.hasGivenUp = false;
    this.answeredAt = 0;
    this.lastAnswered = undefined;
    for (const [series, poll] of this.longPolls) {
      if (poll.isKeptOpen) poll.isBeforeAction = true;
      else this.longPolls.delete(series);
    }
    this.polling.noteAction();
  }

  /** Also for a script of the test's, whose requests join those of the last action. */
  endAction(): void {
    this.isActing = false;
    this.causeUntil = Date.now() + LONGEST_TURN;
    this.causes++;
  }

  /** The page has dealt with this many causes. */
  noteTurn(causes: number): void {
    this.causesDealtWith = causes;
    if (causes === this.causes) this.causeUntil = Math.min(this.causeUntil, Date.now());
  }

  /** A page has run the scripts of its HTML by the time it has loaded. */
  noteLoad(): void {
    if (this.wasScriptParsed) this.scriptAt = undefined;
  }

  /** Nothing more is waited for until the next action, or with `flights` only these are not. */
  giveUp(flights?: Flight[]): void {
    this.hasGivenUp ||= !flights;
    for (const flight of flights ?? this.open.values())
      Object.assign(flight, {
        isSetOff: false,
        isScript: false,
        isKeptOpen: flight.isKeptOpen || flight.isSetOff,
      });
  }

  endDoubts(): void {
    for (const flight of this.open.values())
      if (Date.now() > (flight.doubtEndsAt ?? Infinity)) flight.isSetOff = false;
  }

  /** `sentAt` is by the browser's clock. */
  begin(request: RequestOutline, frame: string, isPage: boolean, sentAt: number): void {
    const { request: id, method, url } = request;
    const kind = kindOf(request);
    const known = this.open.get(id);
    if (known) known.redirectedAt = undefined;
    if (known || this.ended.has(id)) return;
    if (!isPage && (kind === 'background' || kind === 'socket')) return this.remember(id);
    const [now, series] = [Date.now(), seriesOf(request)];
    const hasCause = this.isActing || now < Math.max(this.causeUntil, this.answeredAt + REACTION);
    const renewal = this.renews(series);
    const isRenewal = renewal !== 'no';
    const isInDoubt = renewal === 'maybe' && (hasCause || this.setOff.length > 0);
    const verdict = isRenewal ? 'tick' : this.polling.judge(request, hasCause, sentAt);
    const isSetOff = verdict !== 'tick' || isInDoubt;
    if (this.polling.isKnown(series)) {
      for (const other of this.open.values())
        if (other.series === series && other.mayBePolling) other.isSetOff = false;
    }
    this.open.set(id, {
      id,
      method,
      url,
      frame,
      series,
      isSetOff,
      isKeptOpen: isRenewal,
      startedAt: now,
      isParsed: request['goog:resourceInitiator']?.type === 'parser',
      isScript: kind === 'script' && isSetOff,
      isByAction: isSetOff && !this.isNavigation,
      mayBePolling: verdict === 'suspect',
      doubtEndsAt: isInDoubt ? now + DOUBT : undefined,
    });
  }

  noteResponse(id: string, mayBeUnread: boolean): void {
    const flight = this.open.get(id);
    if (!flight) return;
    flight.mayBeUnread = mayBeUnread;
    // Chromium can tell of the next poll before it tells of this one's end.
    this.noteIfLongPoll(flight);
  }

  noteRedirect(id: string): void {
    const flight = this.open.get(id);
    if (flight) flight.redirectedAt = Date.now();
  }

  end(id: string, how: 'answered' | 'failed'): void {
    const flight = this.open.get(id);
    this.open.delete(id);
    this.remember(id);
    if (!flight) return;
    const now = Date.now();
    if (flight.isScript) this.scriptAt = now;
    if (flight.isScript) this.wasScriptParsed = flight.isParsed;
    if (flight.isSetOff) {
      this.answeredAt = now;
      this.lastAnswered = nameOf(flight);
      this.answers++;
      this.causes++;
    }
    if (how === 'answered') this.noteIfLongPoll(flight);
  }

  /** The browser does not always say what became of a document's requests when it goes. */
  dropDocuments(isGone: (frame: string) => boolean, isTop: boolean): void {
    for (const flight of this.open.values()) {
      if (!isGone(flight.frame)) continue;
      this.open.delete(flight.id);
      this.remember(flight.id);
    }
    if (!isTop) return;
    this.polling.forget();
    this.hasGivenUp = false;
    this.isNavigation = true;
    this.answeredAt = Date.now();
    this.scriptAt = undefined;
    this.causes++;
  }

  /** Whether a request replaces a long poll that has just been answered. */
  private renews(series: string): 'yes' | 'maybe' | 'no' {
    const last = this.longPolls.get(series);
    this.longPolls.delete(series);
    if (!last) return 'no';
    const age = Date.now() - last.at;
    // An answer that came in between may be what has led to this request.
    if (!last.isKeptOpen) return age < REACTION && last.answers === this.answers ? 'maybe' : 'no';
    if (age > LONGEST_TURN) return 'no';
    return last.isBeforeAction ? 'maybe' : 'yes';
  }

  private noteIfLongPoll(flight: Flight): void {
    const { isByAction, isKeptOpen, isSetOff, startedAt, series } = flight;
    if (isSetOff && !isKeptOpen) return;
    // Once the action has made a request, one that replaces this is not the action's first.
    const isPlausible =
      Date.now() - startedAt > LONG || this.setOff.length > 0 || !!this.lastAnswered;
    const overlaps = [...this.open.values()].some(
      (other) => other !== flight && other.series === series,
    );
    if (overlaps || (!isKeptOpen && (isByAction || !isPlausible))) return;
    if (this.longPolls.size > MOST_ENDED_KEPT) this.longPolls.clear();
    this.longPolls.set(series, { at: Date.now(), isKeptOpen, answers: this.answers });
  }

  private remember(id: string): void {
    if (this.ended.add(id).size > MOST_ENDED_KEPT)
      this.ended.delete(this.ended.values().next().value as string);
  }
}
