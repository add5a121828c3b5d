let remoteNodes: unknown[] = [];

/** Keeps nodes or windows, which cannot travel as JSON, for the driver's next call. */
export function keepRemoteNodes(values: unknown[]): void {
  remoteNodes = values;
}

/** Chromium crashes the tab if it is asked to describe the window of a frame that has been removed. */
export const unlessClosed = (value: unknown): unknown =>
  !(value instanceof Node) && (value as Window | null)?.closed ? null : value;

export const takeRemoteNodes = (): unknown[] => remoteNodes.map(unlessClosed);
