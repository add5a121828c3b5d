// pixelmatch takes any pixel between a darker and a lighter one for the smoothing of an edge, and so
// passes over a thin line that has changed.
import type { PNG } from 'pngjs';

/** pixelmatch's marks, as RGBA. */
const [SMOOTHING, DIFFERENT] = [0xffff00ff, 0xff0000ff];
/** Longer than a straight stroke of ordinary text. */
const SHORTEST_LINE = 16;
/** How far a colour may be from a blend of others, in each channel, by rounding. */
const BLEND_SLACK = 24;

type Colour = number[];

const colourAt = ({ data }: PNG, pixel: number): Colour => [
  ...data.subarray(4 * pixel, 4 * pixel + 3),
];

function isBlend(colour: Colour, from: Colour, to: Colour): boolean {
  const towards = (end: Colour): number[] => end.map((value, at) => value - (from[at] as number));
  const dot = (a: number[], b: number[]): number =>
    a.reduce((sum, value, at) => sum + value * (b[at] as number), 0);
  const [way, offset] = [towards(to), towards(colour)];
  const share = Math.min(1, Math.max(0, dot(offset, way) / (dot(way, way) || 1)));
  return offset.every((value, at) => Math.abs(value - share * (way[at] as number)) <= BLEND_SLACK);
}

/** Whether the pixel's colour in `picture` can be mixed from those at and around it in `source`. */
function isMixedFrom(picture: PNG, source: PNG, pixel: number): boolean {
  const { width, height } = source;
  const around = [-width, 0, width]
    .flatMap((row) => [-1, 0, 1].map((column) => pixel + row + column))
    .filter((other) => other >= 0 && other < width * height)
    .map((other) => colourAt(source, other));
  const colour = colourAt(picture, pixel);
  return around.some((from, at) => around.slice(at).some((to) => isBlend(colour, from, to)));
}

/** Marks the pixels that are part of a line, or have a new colour, as different. Gives their number. */
export function markFalseSmoothing(expected: PNG, actual: PNG, difference: PNG): number {
  const { width, height, data } = difference;
  const markOf = (pixel: number): number =>
    pixel >= 0 && pixel < width * height ? data.readUInt32BE(4 * pixel) : 0;
  const isInLine = (pixel: number, stride: number): boolean => {
    let length = 1;
    for (const step of [stride, -stride])
      for (
        let at = pixel + step;
        length < SHORTEST_LINE && [SMOOTHING, DIFFERENT].includes(markOf(at));
        at += step
      )
        length++;
    return length >= SHORTEST_LINE;
  };
  let count = 0;
  for (let pixel = 0; pixel < width * height; pixel++) {
    if (markOf(pixel) !== SMOOTHING) continue;
    const hasChanged =
      isInLine(pixel, 1) ||
      isInLine(pixel, width) ||
      !isMixedFrom(actual, expected, pixel) ||
      !isMixedFrom(expected, actual, pixel);
    if (!hasChanged) continue;
    data.writeUInt32BE(DIFFERENT, 4 * pixel);
    count++;
  }
  return count;
}
