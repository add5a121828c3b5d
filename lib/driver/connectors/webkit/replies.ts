/** The commands on one line that have not been answered yet. */
export class Replies {
  private lastId = 0;
  private closedBecause: string | undefined;
  private readonly open = new Map<
    number,
    { resolve(result: never): void; reject(error: Error): void }
  >();

  expect<T>(send: (id: number) => unknown): Promise<T> {
    if (this.closedBecause) return Promise.reject(new Error(this.closedBecause));
    return new Promise((resolve, reject) => {
      this.open.set(++this.lastId, { resolve, reject });
      send(this.lastId);
    });
  }

  settle(id: number, result: unknown, error?: string): void {
    const reply = this.open.get(id);
    this.open.delete(id);
    if (error === undefined) reply?.resolve(result as never);
    else reply?.reject(new Error(error));
  }

  close(reason: string): void {
    this.closedBecause ??= reason;
    for (const id of this.open.keys()) this.settle(id, undefined, reason);
  }
}
