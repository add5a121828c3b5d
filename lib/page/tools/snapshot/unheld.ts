// What a copy of the document cannot hold: a WebGL canvas, one with a picture from another origin, a video, a plug-in.
import type { Box } from '../../../bridge/records';

export const mayBeUnheld = (element: Element): boolean =>
  element instanceof HTMLVideoElement
    ? element.readyState >= element.HAVE_CURRENT_DATA
    : element instanceof HTMLEmbedElement ||
      (element instanceof HTMLObjectElement && !!element.data);

/** A WebGL canvas reads as clear or as black. Asking for its context instead would give it one, if it had none. */
export function readsAsBlank(canvas: HTMLCanvasElement): boolean {
  const { width, height } = canvas;
  const context = Object.assign(document.createElement('canvas'), { width, height }).getContext(
    '2d',
    { willReadFrequently: true },
  );
  if (!context || width === 0 || height === 0) return false;
  context.drawImage(canvas, 0, 0);
  const { data } = context.getImageData(0, 0, width, height);
  for (let at = 0; at < data.length; at += 4)
    if (data[at] || data[at + 1] || data[at + 2] || data[at + 3] !== data[3]) return false;
  return true;
}

/** The smallest part of the window that has all of these in it, in whole pixels. */
export function boxAround(boxes: DOMRect[]): Box | undefined {
  const seen = boxes.filter(
    ({ left, top, right, bottom }) =>
      right > 0 && bottom > 0 && left < innerWidth && top < innerHeight,
  );
  if (seen.length === 0) return undefined;
  const x = Math.max(0, Math.floor(Math.min(...seen.map(({ left }) => left))));
  const y = Math.max(0, Math.floor(Math.min(...seen.map(({ top }) => top))));
  const right = Math.min(innerWidth, Math.ceil(Math.max(...seen.map((box) => box.right))));
  const bottom = Math.min(innerHeight, Math.ceil(Math.max(...seen.map((box) => box.bottom))));
  return { x, y, width: right - x, height: bottom - y };
}
