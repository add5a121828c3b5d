import { readFileSync, realpathSync, rmSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';

const SNAPS = ['chromium', 'firefox'];
const LARGEST_LAUNCHER = 20_000;

/** The snap that a browser is. Ubuntu's own commands are scripts that start one. */
export function snapOf(executable: string): string | undefined {
  if (process.platform !== 'linux') return undefined;
  const real = realpathSync(executable);
  const launcher = statSync(real).size < LARGEST_LAUNCHER ? readFileSync(real, 'latin1') : '';
  const named = basename(real) === 'snap' ? `/snap/bin/${basename(executable)}` : executable;
  return SNAPS.find((name) => `${named}\n${launcher}`.includes(`/snap/bin/${name}`));
}

/** A snap has a /tmp of its own, and shares only this folder with us. */
export const scratchInSnap = (snap: string, scratch: string): string =>
  join(homedir(), 'snap', snap, 'common', basename(scratch));

export function removeScratchInSnaps(scratch: string): void {
  for (const snap of SNAPS) {
    try {
      rmSync(scratchInSnap(snap, scratch), { recursive: true, force: true, maxRetries: 5 });
    } catch {
      // A home that cannot be read holds nothing of ours.
    }
  }
}
