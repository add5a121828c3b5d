let handover: unknown[] = [];

/** Keeps nodes or windows, which cannot travel as JSON, for the driver's next call. */
export function handOver(values: unknown[]): void {
  handover = values;
}

/** Chromium crashes the tab if it is asked to describe the window of a frame that has been removed. */
export const unlessClosed = (value: unknown): unknown =>
  !(value instanceof Node) && (value as Window | null)?.closed ? null : value;

export const takeHandover = (): unknown[] => handover.map(unlessClosed);
