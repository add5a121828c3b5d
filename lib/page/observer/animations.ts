import { apply, bare, isFrame, methodOf, now, prototypeOf, sturdy } from './built-ins';
import type { Lineage } from './lineage';
import { nextId, type OpenWork } from './open-work';
import { wrap, type Trap } from './wrap';

const animationsIn = methodOf<Animation[]>(prototypeOf('Document'), 'getAnimations');

/** The targets on which the page listens for the end of each kind of animation. */
const listeners: Record<string, WeakSet<object> | undefined> = bare({
  transitionend: sturdy(new WeakSet()),
  animationend: sturdy(new WeakSet()),
  finish: sturdy(new WeakSet()),
});

const ids = sturdy(new WeakMap<Animation, number>());

export function observeAnimations(): void {
  // A frame's nodes can outlive it in another page, and Chromium would then drop their listeners.
  if (!globalThis.document || isFrame) return;
  wrap<object | undefined>(EventTarget.prototype, 'addEventListener', (add, target, args) => {
    apply(add, target, args);
    if (typeof args[0] === 'string') listeners[args[0]]?.add(target ?? globalThis);
  });
  const takePromise: Trap<object> = (get, animation, args) => {
    const finished = apply(get, animation, args);
    listeners.finish?.add(animation);
    return finished;
  };
  wrap(prototypeOf('Animation'), 'finished', takePromise, 'get');
}

const hears = (target: object, type: string): boolean =>
  !!listeners[type]?.has(target) || !!(target as Record<string, unknown>)[`on${type}`];

/** An animation whose end no script hears can lead to nothing. */
function isEndHeard(animation: Animation): boolean {
  if (isFrame || hears(animation, 'finish')) return true;
  const isTransition = 'transitionProperty' in animation;
  if (!isTransition && !('animationName' in animation)) return false;
  const type = isTransition ? 'transitionend' : 'animationend';
  let node: Node | null = (animation.effect as KeyframeEffect).target;
  // A form's control can hide its `parentNode`, and so lead in a circle.
  for (let depth = 0; node && depth < 500; depth++, node = node.parentNode)
    if (hears(node, type)) return true;
  return hears(globalThis, type);
}

function workOf(animation: Animation): OpenWork | undefined {
  const { playState, playbackRate, currentTime, effect } = animation;
  const end = effect?.getComputedTiming().endTime;
  if (playState !== 'running' || typeof end !== 'number' || !isEndHeard(animation)) return;
  const speed = playbackRate < 0 ? -playbackRate : playbackRate;
  const played = (playbackRate < 0 ? end - (currentTime as number) : currentTime) as number;
  const delay = end / speed;
  const startedAt = now() - played / speed;
  if (!(delay < Infinity)) return;
  // The browser begins it, so its cause is unknown.
  const lineage: Lineage = {
    serial: 0,
    at: startedAt,
    isLoad: false,
    isAfterInput: false,
    delayed: delay,
    longestDelay: delay,
    firstTimerAt: undefined,
    afterUrl: undefined,
    site: undefined,
    ticker: undefined,
  };
  const id = ids.get(animation) ?? nextId();
  ids.set(animation, id);
  const finish = (): void => animation.finish();
  return bare<OpenWork>({
    id,
    finish,
    kind: 'animation',
    name: 'animation',
    startedAt,
    lineage,
    delay,
  });
}

/** Visits each running animation whose end the page is waiting for. */
export function forEachHeardAnimation(visit: (work: OpenWork) => void): void {
  const animations = globalThis.document ? animationsIn(globalThis.document) : [];
  for (let index = 0; index < animations.length; index++) {
    const work = workOf(animations[index] as Animation);
    if (work) visit(work);
  }
}
