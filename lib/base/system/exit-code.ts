import { constants } from 'node:os';

/** Windows has no such signal, though its pipes close too. */
const SIGPIPE = 13;

/** What a shell reports for a process that a signal has ended. */
export const exitCodeFor = (
  signal: NodeJS.Signals,
  numbers: Partial<Record<string, number>> = constants.signals,
): number => 128 + (numbers[signal] ?? SIGPIPE);
