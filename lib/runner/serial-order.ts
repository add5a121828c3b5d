import type { TestResult } from '../report/results';
import type { PartEvent } from './events';

/** Takes the events of one part of a run. */
export interface Part {
  add(event: PartEvent): void;
  /** Sends a final result to live subscribers now. It is to be added later all the same, in its place. */
  sendEarly(result: TestResult): void;
  end(): void;
  /** With `bail`: whether an earlier part has failed, so that this one will not be reported. */
  isCutOff(): boolean;
}

/** Hooks and steps are reported only when they fail. */
const isReported = ({ kind, state }: TestResult): boolean => kind === 'test' || state === 'failed';

/**
 * Puts what several workers report into the order of a run on one. The events of the earliest part that
 * has not ended pass straight through, and those of later parts are buffered.
 */
export class SerialOrder {
  /** The results that have been sent in order, not masked. */
  readonly results: TestResult[] = [];
  private readonly parts: { buffered: PartEvent[]; hasEnded: boolean }[] = [];
  private current = 0;
  private firstFailed = Infinity;

  constructor(
    private readonly send: (event: PartEvent, order: 'live' | 'serial') => void,
    private readonly bail: boolean,
  ) {}

  /** Parts are reported in the order in which they are opened. */
  openPart(): Part {
    const state = { buffered: [] as PartEvent[], hasEnded: false };
    const index = this.parts.push(state) - 1;
    const sentEarly = new Set<string>();
    return {
      add: (event) => {
        const result = event.is === 'result' ? event.result : undefined;
        if (result && !isReported(result)) return;
        if (!result || !sentEarly.delete(result.id)) this.send(event, 'live');
        if (this.bail && result?.state === 'failed')
          this.firstFailed = Math.min(this.firstFailed, index);
        // An error from a timer can come after its part has ended.
        if (index < this.current) return this.sendInOrder(event);
        state.buffered.push(event);
        this.flush();
      },
      sendEarly: (result) => {
        if (!isReported(result)) return;
        sentEarly.add(result.id);
        this.send({ is: 'result', result }, 'live');
      },
      end: () => {
        state.hasEnded = true;
        this.flush();
      },
      isCutOff: () => index > this.firstFailed,
    };
  }

  private sendInOrder(event: PartEvent): void {
    if (event.is === 'result') this.results.push(event.result);
    this.send(event, 'serial');
  }

  private flush(): void {
    for (let part = this.parts[this.current]; part; part = this.parts[++this.current]) {
      const events = part.buffered.splice(0);
      if (this.current <= this.firstFailed) for (const event of events) this.sendInOrder(event);
      if (!part.hasEnded) return;
    }
  }
}
