import type { RequestOutline } from '../protocol/extensions';

/** Requests this close together were made in one go. */
const BURST = 25;
/** How many must have come unasked before they count as polling. One may be a retry. */
const TICKS_NEEDED = 2;
/** After one action, more than this many that each lead to the next are polling too. */
const LONGEST_CHAIN = 10;
const MOST_SERIES_KEPT = 1000;

/** Requests that differ only in their numbers and their query's values. */
interface Series {
  lastAt: number;
  /** Of the latest request, without what looks like a time or a random number. */
  exactly: string;
  /** The same, without only what is long enough to be a time. */
  verbatim: string;
  gap?: number;
  ticks: number;
  sinceAction: number;
}

export const seriesOf = ({ method, url }: RequestOutline): string =>
  `${method} ${url.replace(/=[^&]*/g, '').replace(/\d+/g, '0')}`;

/**
 * Learns which requests a page repeats by itself. The browser does not say what caused a request,
 * so this goes by when they come, and takes a request for the action's wherever there is doubt.
 */
export class Polling {
  private readonly series = new Map<string, Series>();

  noteAction(): void {
    for (const series of this.series.values()) series.sinceAction = 0;
  }

  forget(): void {
    this.series.clear();
  }

  isKnown(name: string): boolean {
    return (this.series.get(name)?.ticks ?? 0) >= TICKS_NEEDED;
  }

  /**
   * `tick` is polling. `suspect` will prove to be if the series goes on so.
   * `hasCause` says that the page was just then dealing with an action or an answer. `now` is
   * the browser's time, since events from afar arrive in bunches.
   */
  judge(request: RequestOutline, hasCause: boolean, now: number): 'tick' | 'suspect' | 'caused' {
    const name = seriesOf(request);
    const exactly = `${request.url.replace(/\d{5,}/g, '0')} ${request.bodySize}`;
    const verbatim = `${request.url.replace(/\d{10,}/g, '0')} ${request.bodySize}`;
    const last = this.series.get(name);
    if (!last) {
      if (this.series.size >= MOST_SERIES_KEPT) this.forget();
      this.series.set(name, { lastAt: now, exactly, verbatim, ticks: 0, sinceAction: 1 });
      return 'caused';
    }
    const gap = now - last.lastAt;
    if (gap < BURST) {
      // An endpoint stamps requests as it hears of them, so a fast beat comes as bursts of one request.
      if (verbatim === last.verbatim) last.sinceAction++;
      return this.isKnown(name) && (!hasCause || last.sinceAction > LONGEST_CHAIN)
        ? 'tick'
        : 'caused';
    }
    const keepsTheBeat = exactly === last.exactly && Math.abs(gap - (last.gap ?? 0)) < gap / 4;
    const isUnasked = !hasCause || ++last.sinceAction > LONGEST_CHAIN;
    Object.assign(last, {
      lastAt: now,
      exactly,
      verbatim,
      gap,
      ticks: last.ticks + Number(isUnasked),
    });
    if (this.isKnown(name) && (isUnasked || keepsTheBeat)) return 'tick';
    return isUnasked ? 'suspect' : 'caused';
  }
}
