import { shorten } from '../../../base/text/shorten';
import type { LocatorStep } from '../../../bridge/locator';
import type { Box } from '../../../bridge/records';
import { selectDeep, shadowRootsIn } from '../../dom/deep-search';
import { focusedElement } from '../../dom/tree';
import { boxOf, hasArea, extentOf, overlapOf, windowBox } from '../../seeing/boxes';
import { core, defineTool } from '../tool';

/** Each undoes something that `hold` did. */
const undoings: (() => void)[] = [];

function stopAnimations(): void {
  for (const animation of [document, ...shadowRootsIn(document)].flatMap((root) =>
    Array.from(root.getAnimations()),
  )) {
    // One that is paused, or that follows the scrolling, stays where it is by itself.
    if (animation.playState !== 'running' || !(animation.timeline instanceof DocumentTimeline))
      continue;
    const { playbackRate, effect } = animation;
    if (playbackRate === 0) continue;
    if (Number.isFinite(effect?.getComputedTiming().endTime)) animation.finish();
    else {
      // Pausing would take it out of the hands of the page's own styles for good.
      animation.playbackRate = 0;
      animation.currentTime = 0;
      undoings.push(() => (animation.playbackRate = playbackRate));
    }
  }
  for (const drawing of selectDeep(document, 'svg:has(animate, animateTransform, animateMotion)')) {
    if (!(drawing instanceof SVGSVGElement) || drawing.animationsPaused()) continue;
    drawing.pauseAnimations();
    // An hour on, those that end have ended, and the others are always at the same place.
    drawing.setCurrentTime(3600);
    undoings.push(() => drawing.unpauseAnimations());
  }
}

/** By an animation, since that changes no attribute and needs no stylesheet. */
function hideCaret(): void {
  const hiding = focusedElement()?.animate(
    { caretColor: ['transparent', 'transparent'] },
    { duration: 1 },
  );
  hiding?.pause();
  undoings.push(() => hiding?.cancel());
}

function loadingImage(isWhole: boolean): HTMLImageElement | undefined {
  const images = (selectDeep(document, 'img') as HTMLImageElement[]).filter(
    (image) => !image.complete && image.checkVisibility(),
  );
  const isInWindow = (image: Element): boolean =>
    hasArea(overlapOf(boxOf(image), windowBox())) || !hasArea(boxOf(image));
  const needed = isWhole ? images : images.filter(isInWindow);
  for (const image of needed.filter(({ loading }) => loading === 'lazy')) {
    image.loading = 'eager';
    undoings.push(() => (image.loading = 'lazy'));
  }
  return needed[0];
}

/** Stops what moves by itself. Gives what has still to load, if anything has. */
function hold(args: { isWhole: boolean }): string | undefined {
  stopAnimations();
  hideCaret();
  const image = loadingImage(args.isWhole);
  if (image) return `the picture ${shorten(image.currentSrc || image.src, 200)}`;
  return document.fonts.status === 'loading' ? 'a font' : undefined;
}

function release(): void {
  for (const undo of undoings.splice(0)) undo();
}

/** Where each match that can be seen is in the window, and where the window is in the document. */
function survey(args: { steps: LocatorStep[] }): {
  boxes: Box[];
  scroll: [number, number];
  scale: number;
} {
  const boxes = core()
    .matchesOf(args.steps)
    .filter(core().isShown)
    .map((match) => {
      const { x, y, width, height } = extentOf(match);
      return { x, y, width, height };
    });
  return { boxes, scroll: [scrollX, scrollY], scale: devicePixelRatio };
}

export const tool = defineTool('stillness', { hold, release, survey });
