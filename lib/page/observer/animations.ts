import { bare, getterOf, isFrame, methodOf, now, prototypeOf, sturdy } from './built-ins';
import type { Lineage } from './lineage';
import { nextId, type OpenWork } from './open-work';
import { afterCalling } from './wrap';

const animationsIn = methodOf<Animation[]>(prototypeOf('Document'), 'getAnimations');
const animationsInShadow = methodOf<Animation[]>(prototypeOf('ShadowRoot'), 'getAnimations');
const rootOf = methodOf<Node>(prototypeOf('Node'), 'getRootNode');
const isConnected = getterOf<boolean>(prototypeOf('Node'), 'isConnected');
const hostOf = getterOf<Element>(prototypeOf('ShadowRoot'), 'host');
const shadowOf = getterOf<ShadowRoot>(prototypeOf('Element'), 'shadowRoot');
const effectOf = getterOf<KeyframeEffect>(prototypeOf('Animation'), 'effect');
const animatedBy = getterOf<Element>(prototypeOf('KeyframeEffect'), 'target');
const deref = methodOf<object | undefined>(WeakRef.prototype, 'deref');
const { WeakRef: NativeWeakRef } = globalThis;

/** The targets on which the page listens for the end of each kind of animation. */
const listeners: Record<string, WeakSet<object> | undefined> = bare({
  transitionend: sturdy(new WeakSet()),
  animationend: sturdy(new WeakSet()),
  finish: sturdy(new WeakSet()),
});

const ids = sturdy(new WeakMap<Animation, number>());
/** Those same targets, of any kind. They lead to the shadow roots, whose animations no document lists. */
const listening = sturdy(new Set<WeakRef<object>>());

function noteListener(target: object, type: string): void {
  const known = listeners[type];
  if (!known || known.has(target)) return;
  known.add(target);
  listening.add(new NativeWeakRef(target));
}

export function observeAnimations(): void {
  // A frame's nodes can outlive it in another page, and Chromium would then drop their listeners.
  if (!globalThis.document || isFrame) return;
  afterCalling<object | undefined>(EventTarget.prototype, 'addEventListener', (target, args) => {
    if (typeof args[0] === 'string') noteListener(target ?? globalThis, args[0]);
  });
  const hearing = (type: string) => (target: object) => noteListener(target, type);
  afterCalling(prototypeOf('Animation'), 'finished', hearing('finish'), 'get');
  afterCalling(prototypeOf('Animation'), 'onfinish', hearing('finish'), 'set');
  for (const type of ['transitionend', 'animationend'])
    afterCalling(prototypeOf('HTMLElement'), `on${type}`, hearing(type), 'set');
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
  for (let depth = 0; node && depth < 500; depth++, node = node.parentNode ?? hostOf(node) ?? null)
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

/** Made now, since the page may break `Set` later. */
const roots = sturdy(new Set<Node>());

function forEachShadowRootWithListeners(visit: (root: Node) => void): void {
  listening.forEach((reference) => {
    const target = deref(reference);
    if (!target) return void listening.delete(reference);
    const node = animatedBy(effectOf(target)) ?? target;
    if (!isConnected(node)) return;
    const root = rootOf(node);
    const inner = shadowOf(node);
    if (hostOf(root)) roots.add(root);
    if (inner) roots.add(inner);
  });
  roots.forEach((root) => roots.delete(root) && visit(root));
}

/** Visits each running animation whose end the page is waiting for. */
export function forEachHeardAnimation(visit: (work: OpenWork) => void): void {
  if (!globalThis.document) return;
  const visitAll = (animations: Animation[]): void => {
    for (let index = 0; index < animations.length; index++) {
      const work = workOf(animations[index] as Animation);
      if (work) visit(work);
    }
  };
  visitAll(animationsIn(globalThis.document));
  forEachShadowRootWithListeners((root) => visitAll(animationsInShadow(root)));
}
