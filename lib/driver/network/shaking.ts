import { createHash } from 'node:crypto';
import { delayKey, LONGEST_SHAKE } from '../../base/shake';
import { shorten } from '../../base/text/shorten';
import type { Shake } from '../../bridge/calls';
import type { RequestOutline } from '../protocol/extensions';
import { kindOf } from '../protocol/request-events';

/** A page has many scripts and pictures, each of which waits for another. */
const SHARE_FOR_FILES = 0.2;
const LEAST_SHARE = 0.35;

/** The same in every run, whatever port the app has and whatever time or id is in the address. */
function nameOf({ method, url }: RequestOutline): string {
  const { pathname, search } = new URL(url);
  const steady = (pathname + search).replace(/[\da-f]{8}-[\da-f-]{27}|\d{5,}/gi, '…');
  return `${method} ${shorten(steady, 200)}`;
}

/** Decides how long each of one user's requests is held back under `--shake`. */
export class Shaking {
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly shake: Shake,
    private readonly onDelay: (name: string, delay: number) => void,
  ) {}

  delayFor(request: RequestOutline): number {
    const kind = kindOf(request);
    if (kind === 'background') return 0;
    const { seed, round, only } = this.shake;
    const name = nameOf(request);
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    const [coin = 0, size = 0] = createHash('sha256')
      .update(`${seed} ${round >> 1} ${name} ${count}`)
      .digest();
    // Each round delays those that its twin does not, so every request is delayed in half of them.
    if (coin % 2 !== round % 2 || (only && !only.includes(delayKey(name)))) return 0;
    const share = LEAST_SHARE + ((1 - LEAST_SHARE) * size) / 255;
    const delay = Math.round(LONGEST_SHAKE * share * (kind === 'data' ? 1 : SHARE_FOR_FILES));
    this.onDelay(name, delay);
    return delay;
  }
}
