import { exitCodeFor } from '../base/system/exit-code';

/** After a signal, how long the command gets to report and clean up. */
const TIME_TO_END = 1800;

/** The part of that in which evidence may still be written. */
const TIME_FOR_EVIDENCE = 1100;

const controller = new AbortController();
let exitCode: number | undefined;
let begunAt = Infinity;

/** Ctrl-C, or whatever else tells the command to end. */
export const interruption = {
  signal: controller.signal,

  /** The code that a shell would report for the first signal, if there has been one. */
  get exitCode(): number | undefined {
    return exitCode;
  },

  isOutOfTime: (): boolean => Date.now() - begunAt > TIME_FOR_EVIDENCE,

  begin(signal: NodeJS.Signals): void {
    begunAt = Math.min(begunAt, Date.now());
    exitCode ??= exitCodeFor(signal);
    setTimeout(() => process.exit(exitCode), TIME_TO_END);
    controller.abort();
  },
};
