import { rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { digest } from '../text/digest';

const DAY = 24 * 60 * 60 * 1000;
const toRemove = new Set<string>();

const machine = (): string => digest(hostname(), 8);

/** Stands for this process in a file's name, also in a folder that several machines share. */
export const ownMark = (): string => `${machine()}-${process.pid}`;

/** Whether the process with this mark is another, and still runs. One on another machine cannot be asked, and gets a day. */
export function isRunningElsewhere(mark: string, lastSeenAt: number): boolean {
  const [host, pid] = mark.split('-');
  if (host !== machine()) return Date.now() - lastSeenAt < DAY;
  try {
    return Number(pid) > 0 && Number(pid) !== process.pid && process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

export function removeAtExit(file: string): void {
  if (toRemove.size === 0)
    process.once('exit', () => {
      for (const one of toRemove) {
        try {
          rmSync(one, { force: true });
        } catch {
          // The next run removes it.
        }
      }
    });
  toRemove.add(file);
}
