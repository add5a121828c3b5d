import { nextFrame } from '../dom/changes';
import { isConnected, lineageOf } from '../dom/tree';
import { boxOf } from '../seeing/boxes';

const MOVING_PROPERTY =
  /^(transform|translate|scale|rotate|top|right|bottom|left|inset|margin|padding|(min|max)?(width|height)|flex|grid|fontSize|offset[A-Z])/i;
const RECENTLY = 120;

let restyledAt = -Infinity;

/** Script animations, unlike CSS ones, show only as changes to inline styles. */
export function watchRestyling(): void {
  new MutationObserver(() => (restyledAt = performance.now())).observe(document, {
    subtree: true,
    attributeFilter: ['style'],
  });
}

export const sameBox = (a: DOMRect, b: DOMRect): boolean =>
  (['x', 'y', 'width', 'height'] as const).every((side) => Math.abs(a[side] - b[side]) < 0.1);

interface Movement {
  target: Element | null;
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
      if (!properties.some((name) => MOVING_PROPERTY.test(name))) return [];
      const { endTime, localTime } = effect.getComputedTiming();
      // A scroll-driven animation counts in percent, and moves only when scrolled.
      if (typeof endTime !== 'number') return [];
      return [{ target: effect.target, remaining: endTime - Number(localTime ?? 0) }];
    });
}

async function holdsStill(element: Element): Promise<boolean> {
  const box = boxOf(element);
  // Three, since a timer-driven animation can skip a frame.
  for (let frame = 0; frame < 3; frame++) {
    await nextFrame();
    // A replaced element is not a moving one; its successor is checked when the input arrives.
    if (!isConnected(element)) return true;
    if (!sameBox(box, boxOf(element))) return false;
  }
  return true;
}

export type Motion = 'still' | 'moving' | 'endless';

/** Costs frames only when something on the page is moving, or when `suspicious`. */
export async function motionOf(
  element: Element,
  patience: { left: number; total: number },
  suspicious: boolean,
): Promise<Motion> {
  const lineage = lineageOf(element);
  const all = movements(lineage);
  const own = all.filter(({ target }) => target && lineage.includes(target));
  if (own.some(({ remaining }) => remaining < patience.left)) return 'moving';
  if (own.some(({ remaining }) => remaining === Infinity)) return 'endless';
  const finite = all.some(({ remaining }) => remaining < Infinity);
  const restyled = performance.now() - restyledAt < RECENTLY;
  if (!(suspicious || finite || restyled) || (await holdsStill(element))) return 'still';
  // Nothing says when a script's animation will end. One that outlasts most of the wait will not.
  return own.length === 0 && patience.left < patience.total / 3 ? 'endless' : 'moving';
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
