/** Numbered places for workers, from 0. Those who have to wait get one in the order in which they asked. */
export class Slots {
  private readonly taken = new Set<number>();
  private readonly waiting: ((slot: number) => void)[] = [];

  constructor(readonly count: number) {}

  /** Gives the lowest free slot, or the lowest that `prefers` picks, such as one whose worker is running. */
  take(prefers: (slot: number) => boolean = () => false): Promise<number> {
    const { free } = this;
    const slot = free.find(prefers) ?? free[0];
    if (slot === undefined) return new Promise((resolve) => this.waiting.push(resolve));
    this.taken.add(slot);
    return Promise.resolve(slot);
  }

  release(slot: number): void {
    const next = this.waiting.shift();
    if (next) next(slot);
    else this.taken.delete(slot);
  }

  get free(): number[] {
    return Array.from({ length: this.count }, (_, slot) => slot).filter(
      (slot) => !this.taken.has(slot),
    );
  }

  get isAnyTaken(): boolean {
    return this.taken.size > 0;
  }
}
