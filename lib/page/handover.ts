let handover: unknown[] = [];

/** Keeps nodes or windows, which cannot travel as JSON, for the driver's next call. */
export function handOver(values: unknown[]): void {
  handover = values;
}

export const takeHandover = (): unknown[] => handover;
