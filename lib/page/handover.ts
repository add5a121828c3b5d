let held: unknown[] = [];

/** Keeps nodes or windows, which cannot travel as JSON, for the driver's next call. */
export function hold(values: unknown[]): void {
  held = values;
}

export const heldValues = (): unknown[] => held;
