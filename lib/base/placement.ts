/** The terms of the matrix that takes a point in a frame to a page around it. */
export type Placement = [a: number, b: number, c: number, d: number, e: number, f: number];

export const place = (
  [a, b, c, d, e, f]: Placement,
  { x, y }: { x: number; y: number },
): { x: number; y: number } => ({ x: a * x + c * y + e, y: b * x + d * y + f });

/** The point in a frame that lies at a point of the page around it. */
export function unplace(
  [a, b, c, d, e, f]: Placement,
  { x, y }: { x: number; y: number },
): { x: number; y: number } {
  const determinant = a * d - b * c;
  return {
    x: (d * (x - e) - c * (y - f)) / determinant,
    y: (a * (y - f) - b * (x - e)) / determinant,
  };
}
