import { PNG } from 'pngjs';
import type { Box } from '../../bridge/records';
import { markFalseSmoothing } from './smoothing';

/** How far apart two colours may be and count as one, where 1 is black and white. */
const COLOUR_THRESHOLD = 0.03;
const MASK_COLOUR = Buffer.from([255, 0, 255, 255]);

export type Picture = PNG;

export const decode = (bytes: Buffer): Picture => PNG.sync.read(bytes);

export const encode = (picture: Picture): Buffer => PNG.sync.write(picture);

export const sizeOf = ({ width, height }: Picture): string => `${width} by ${height}`;

/** Paints over every pixel that the box touches. */
export function paint(picture: Picture, { x, y, width, height }: Box): void {
  const [left, right] = [Math.max(0, Math.floor(x)), Math.min(picture.width, Math.ceil(x + width))];
  const bottom = Math.min(picture.height, Math.ceil(y + height));
  for (let row = Math.max(0, Math.floor(y)); row < bottom && left < right; row++)
    picture.data.fill(
      MASK_COLOUR,
      4 * (row * picture.width + left),
      4 * (row * picture.width + right),
    );
}

function padded(picture: Picture, width: number, height: number): Picture {
  if (picture.width === width && picture.height === height) return picture;
  const larger = new PNG({ width, height });
  PNG.bitblt(picture, larger, 0, 0, picture.width, picture.height, 0, 0);
  return larger;
}

/** How many pixels differ, other than by the smoothing of edges, and a picture of which. */
export async function compare(
  expected: Picture,
  actual: Picture,
): Promise<{ count: number; difference: Picture }> {
  const { default: pixelmatch } = await import('pixelmatch');
  const width = Math.max(expected.width, actual.width);
  const height = Math.max(expected.height, actual.height);
  const difference = new PNG({ width, height });
  const [one, other] = [padded(expected, width, height), padded(actual, width, height)];
  const count = pixelmatch(one.data, other.data, difference.data, width, height, {
    threshold: COLOUR_THRESHOLD,
  });
  return { count: count + markFalseSmoothing(one, other, difference), difference };
}
