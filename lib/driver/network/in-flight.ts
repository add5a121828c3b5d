import type { RequestOutline } from '../protocol/extensions';
import { LONGEST_TURN, nameOf, REACTION, type Flight } from './flight';
import { LongPolls } from './long-polls';
import { Polling, seriesOf } from './polling';
import { kindOf } from './request-kind';

/** A request that may be the next long poll, or may be the action's, is waited for this long. */
const DOUBT = 1000;
const MOST_ENDED_KEPT = 2000;

/** One tab's open requests, and which of them its last action or navigation set off. */
export class InFlight {
  /** When the last request that was set off ended. */
  answeredAt = 0;
  /** The latest such request, for messages. */
  lastAnswered: string | undefined;
  /** How many such requests have ended. */
  answers = 0;
  /** Rises with all that the page needs a turn to deal with: each action, and each answer. */
  causes = 1;
  /** When a script last arrived that the page has not yet had the time to run. */
  scriptAt: number | undefined;
  isActing = false;
  private causesDealtWith = 0;
  private wasScriptParsed = false;
  private hasGivenUp = false;
  private isNavigation = true;
  private causeUntil = Date.now() + LONGEST_TURN;
  private readonly open = new Map<string, Flight>();
  private readonly ended = new Set<string>();
  private readonly polling = new Polling();
  private readonly longPolls = new LongPolls();

  get ids(): string[] {
    return [...this.open.keys()];
  }

  get setOff(): Flight[] {
    return [...this.open.values()].filter(({ isSetOff }) => isSetOff);
  }

  get scripts(): Flight[] {
    return [...this.open.values()].filter(({ isScript }) => isScript);
  }

  get assets(): Flight[] {
    return [...this.open.values()].filter(({ isAsset }) => isAsset);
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
    this.longPolls.noteAction();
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
    const renewal = this.longPolls.renews(series, this.answers);
    const mayBeRenewal = renewal === 'maybe';
    const isRenewal = renewal === 'yes' || (mayBeRenewal && !hasCause && this.setOff.length === 0);
    const verdict = isRenewal ? 'tick' : this.polling.judge(request, hasCause, sentAt);
    const isSetOff = verdict !== 'tick';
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
      isKeptOpen: renewal === 'yes',
      mayBeRenewal,
      startedAt: now,
      isParsed: request['goog:resourceInitiator']?.type === 'parser',
      isScript: kind === 'script' && isSetOff,
      isAsset: kind === 'asset',
      isByAction: isSetOff && !this.isNavigation,
      mayBePolling: verdict === 'suspect',
      doubtEndsAt: mayBeRenewal ? now + DOUBT : undefined,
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

  private noteIfLongPoll(flight: Flight): void {
    const { series } = flight;
    if ([...this.open.values()].some((other) => other !== flight && other.series === series))
      return;
    // Once the action has made a request, one that replaces this is not the action's first.
    const hasAsked = this.setOff.length > 0 || !!this.lastAnswered;
    this.longPolls.noteAnswer(flight, this.answers, hasAsked && !this.polling.isKnown(series));
  }

  private remember(id: string): void {
    if (this.ended.add(id).size > MOST_ENDED_KEPT)
      this.ended.delete(this.ended.values().next().value as string);
  }
}
