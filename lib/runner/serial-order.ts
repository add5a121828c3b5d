import type { Reporter } from '../cli/reporters/reporter';
import type { SuiteName, TestResult } from '../report/results';
import type { Secrets } from '../report/secrets';

export type Item =
  { result: TestResult } | { enter: SuiteName[] } | { stream: 'stdout' | 'stderr'; text: string };

const isShown = ({ kind, state }: TestResult): boolean => kind === 'test' || state === 'failed';

/** One feature's part of the transcript. */
export interface Lane {
  readonly index: number;
  add(item: Item): void;
  /** Makes a final result known at once, ahead of its turn in the report. */
  announce(item: Item): void;
  close(): void;
}

/**
 * Puts what workers report into the order of a serial run. The earliest unfinished lane is live,
 * and later ones wait their turn.
 */
export class Transcript {
  readonly results: TestResult[] = [];
  /** With `bail`, the lane after which nothing counts. */
  lastLane = Infinity;
  private readonly lanes: { items: Item[]; closed: boolean }[] = [];
  private front = 0;

  constructor(
    private readonly reporter: Reporter & { aside: Pick<NodeJS.WritableStream, 'write'> },
    private readonly secrets: Secrets,
    private readonly bail: boolean,
  ) {}

  openLane(): Lane {
    const state = { items: [] as Item[], closed: false };
    const index = this.lanes.push(state) - 1;
    const announce = (item: Item): void => {
      if ('result' in item && isShown(item.result))
        this.reporter.finished?.(this.secrets.maskResult(item.result));
    };
    return {
      index,
      announce,
      add: (item) => {
        announce(item);
        if (this.bail && 'result' in item && item.result.state === 'failed')
          this.lastLane = Math.min(this.lastLane, index);
        if (index < this.front) return this.play(item);
        state.items.push(item);
        this.advance();
      },
      close: () => {
        state.closed = true;
        this.advance();
      },
    };
  }

  /** Plays an item now, whatever is still to come before it. */
  play(item: Item): void {
    if ('text' in item) {
      (item.stream === 'stdout' ? this.reporter.aside : process.stderr).write(
        this.secrets.mask(item.text),
      );
    } else if ('enter' in item) {
      this.reporter.enter?.(item.enter);
    } else if (isShown(item.result)) {
      this.results.push(item.result);
      this.reporter.result?.(this.secrets.maskResult(item.result));
    }
  }

  private advance(): void {
    for (let lane = this.lanes[this.front]; lane; lane = this.lanes[++this.front]) {
      const items = lane.items.splice(0);
      if (this.front <= this.lastLane) for (const item of items) this.play(item);
      if (!lane.closed) return;
    }
  }
}
