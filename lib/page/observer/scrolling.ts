// A smooth scroll is work until its `scrollend`. That does not come where nothing had to move, or
// where a change of layout did the scrolling, so some frames without a move end it too.
import { bare, listen, prototypeOf, requestFrame } from './built-ins';
import { cheapDescendant, newerOf } from './lineage';
import { begin, openWork, type OpenWork } from './open-work';
import { afterCalling } from './wrap';

const FRAMES_TO_BEGIN = 4;
/** Firefox slows to less than a pixel in seven frames. */
const FRAMES_BETWEEN_MOVES = 10;

let work: OpenWork | undefined;
let framesLeft = 0;

function end(): void {
  openWork.delete(work as OpenWork);
  work = undefined;
}

function countDown(counted: OpenWork): void {
  requestFrame(globalThis, () => {
    if (work !== counted) return;
    if (--framesLeft > 0) countDown(counted);
    else end();
  });
}

function noteScrolling(): void {
  const earlier = work?.lineage;
  const own = cheapDescendant();
  end();
  work = begin('event', 'a smooth scroll', earlier ? newerOf(own, earlier) : own);
  framesLeft = earlier ? FRAMES_BETWEEN_MOVES : FRAMES_TO_BEGIN;
  countDown(work);
}

function observeMethods(owner: object | undefined, names: string): void {
  for (const name of names.split(' ')) {
    afterCalling(owner, name, (_, args) => {
      if ((args[0] as ScrollOptions | undefined)?.behavior === 'smooth') noteScrolling();
    });
  }
}

export function observeScrolling(): void {
  if (!globalThis.document) return;
  observeMethods(globalThis, 'scroll scrollBy scrollTo');
  observeMethods(prototypeOf('Element'), 'scroll scrollBy scrollTo scrollIntoView');
  const early = bare({ capture: true, passive: true });
  listen(globalThis, 'scroll', noteScrolling, early);
  listen(globalThis, 'scrollend', end, early);
}
