import { nextFrame } from '../dom/changes';
import { isConnected, lineageOf } from '../dom/tree';
import { boxOf } from '../seeing/boxes';
import { recentRestyles } from './restyling';

// Names come as in a style sheet, and as in a script.
const SHIFTING = /^(transform|translate|scale|rotate|top|right|bottom|left|inset|offset.)/i;
const WIDENING = /^((min|max)-?)?width/i;
const GROWING = /^(((min|max)-?)?height|margin|padding|flex|grid|font-?size)/i;

const isMoving = (name: string): boolean =>
  [SHIFTING, WIDENING, GROWING].some((kind) => kind.test(name));

/** Widgets ignore keys while they slide in, which none does for longer than this. */
const LONGEST_ENTRANCE = 500;

export const sameBox = (a: DOMRect, b: DOMRect): boolean =>
  (['x', 'y', 'width', 'height'] as const).every((side) => Math.abs(a[side] - b[side]) < 0.1);

interface Change {
  target: Element | null;
  properties: string[];
}

interface Movement extends Change {
  effect: KeyframeEffect;
  remaining: number;
}

function movements(lineage: Element[]): Movement[] {
  const roots = new Set(lineage.map((element) => Node.prototype.getRootNode.call(element)));
  return [...roots]
    .flatMap((root) => Array.from((root as Document | ShadowRoot).getAnimations()))
    .flatMap((animation) => {
      const effect = animation.effect as KeyframeEffect | null;
      if (animation.playState !== 'running' || !effect || effect.pseudoElement) return [];
      const properties = Array.from(effect.getKeyframes()).flatMap((frame) => Object.keys(frame));
      if (!properties.some(isMoving)) return [];
      const { endTime, localTime } = effect.getComputedTiming();
      // A scroll-driven animation counts in percent, and moves only when scrolled.
      if (typeof endTime !== 'number') return [];
      const remaining = endTime - Number(localTime ?? 0);
      return [{ target: effect.target, properties, effect, remaining }];
    });
}

async function holdsStill(element: Element, own: Movement[]): Promise<boolean> {
  const box = boxOf(element);
  // Three, since a timer-driven animation can skip a frame.
  for (let frame = 0; frame < 3; frame++) {
    await nextFrame();
    // A replaced element is not a moving one; its successor is checked when the input arrives.
    if (!isConnected(element)) return true;
    if (!sameBox(box, boxOf(element))) return false;
  }
  // While its compositor runs an animation, WebKit leaves the boxes as they were. This wakes them.
  for (const { effect } of own) effect.updateTiming({});
  return sameBox(box, boxOf(element));
}

export type Motion = 'still' | 'moving' | 'endless';

/** Whether a change to one element could move another, which is given with its ancestors. */
function couldMove({ target, properties }: Change, lineage: Element[]): boolean {
  // A custom property may stand for any other.
  if (target && lineage.includes(target))
    return properties.some((name) => isMoving(name) || name.startsWith('--'));
  const grows = properties.some((name) => GROWING.test(name));
  if (!target || !(grows || properties.some((name) => WIDENING.test(name)))) return false;
  const isOutOfFlow = lineageOf(target).some(
    (one) => !lineage.includes(one) && /absolute|fixed/.test(getComputedStyle(one).position),
  );
  if (isOutOfFlow) return false;
  if (grows) return true;
  // A change of width pushes only what is beside it.
  const [own, other] = [boxOf(lineage[0] as Element), boxOf(target)];
  return other.top < own.bottom && other.bottom > own.top;
}

/** What makes it worth some frames to see whether an element moves. */
export type MotionCheck =
  /** Nothing: keys find their element wherever it is. */
  | 'never'
  /** A change that could carry or push the element. The guard catches a press that misses all the same. */
  | 'own motion'
  /** A sign anywhere in the page, for input that nothing would correct. */
  | 'any motion'
  | 'always';

export async function motionOf(
  element: Element,
  patience: { left: number; total: number },
  motionCheck: MotionCheck,
): Promise<Motion> {
  const lineage = lineageOf(element);
  const all = movements(lineage);
  const own = all.filter(({ target }) => target && lineage.includes(target));
  const worthWaiting =
    motionCheck === 'never' && own.length > 0 && isInWindow(element)
      ? Math.min(patience.left, LONGEST_ENTRANCE)
      : patience.left;
  if (own.some(({ remaining }) => remaining < worthWaiting)) return 'moving';
  if (own.some(({ remaining }) => remaining === Infinity)) return 'endless';
  if (motionCheck === 'never') return 'still';
  const mayMove =
    motionCheck === 'always' ||
    [...all.filter(({ remaining }) => remaining < Infinity), ...recentRestyles()].some(
      (change) => motionCheck === 'any motion' || couldMove(change, lineage),
    );
  if (!mayMove || (await holdsStill(element, own))) return 'still';
  // Nothing says when a script's animation will end. One that outlasts most of the wait will not.
  return own.length === 0 && patience.left < patience.total / 3 ? 'endless' : 'moving';
}

/** One that is not would be scrolled to, though it may be about to come by itself. */
function isInWindow(element: Element): boolean {
  const { left, right, top, bottom } = boxOf(element);
  return right > 0 && bottom > 0 && left < innerWidth && top < innerHeight;
}

export const isFading = (element: Element): boolean =>
  lineageOf(element).some((ancestor) =>
    Array.from(Element.prototype.getAnimations.call(ancestor)).some(({ playState, effect }) => {
      if (playState !== 'running' || effect?.getComputedTiming().endTime === Infinity) return false;
      return Array.from((effect as KeyframeEffect).getKeyframes()).some(
        (frame) => 'opacity' in frame,
      );
    }),
  );

export const isAnythingSliding = (): boolean =>
  movements([document.documentElement]).some(({ remaining }) => remaining < Infinity);
