import { readFileSync } from 'node:fs';
import { cpus, type CpuInfo } from 'node:os';

export interface Schedule {
  isStopped: boolean;
  /** Milliseconds in which it could not get a processor, since some fixed time. */
  starved: number;
}

/** Of the time in which no processor is free, the part that a process is taken to have gone without. */
const ASSUMED_LOSS = 0.9;
/** Less than this much of one processor counts as none. */
const FREE = 0.25;

/** How long a process may have waited between two looks at the machine's processors. */
export function assumedWait(before: CpuInfo[], after: CpuInfo[], elapsed: number): number {
  const idle = (all: CpuInfo[]): number => all.reduce((sum, { times }) => sum + times.idle, 0);
  return after.length > 0 && idle(after) - idle(before) < FREE * elapsed
    ? ASSUMED_LOSS * elapsed
    : 0;
}

/** Only Linux says. */
function exactSchedule(pid: number | undefined): Schedule | undefined {
  try {
    const state = /\) (\S) [^)]*$/.exec(readFileSync(`/proc/${pid}/stat`, 'utf8'))?.[1];
    if (state === 'T' || state === 't') return { isStopped: true, starved: NaN };
    const [, nanoseconds] = readFileSync(`/proc/${pid}/schedstat`, 'utf8').split(' ');
    return { isStopped: false, starved: Number(nanoseconds) / 1e6 };
  } catch {
    return undefined;
  }
}

/** Gives a function to call every `interval` milliseconds. Without /proc, it goes by the whole machine. */
export function followSchedule(pid: number | undefined, interval: number): () => Schedule {
  let before: CpuInfo[] | undefined;
  let starved = 0;
  return () => {
    const exact = exactSchedule(pid);
    if (exact) return exact;
    const now = cpus();
    if (before) starved += assumedWait(before, now, interval);
    before = now;
    return { isStopped: false, starved };
  };
}
