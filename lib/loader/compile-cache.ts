import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheDirectory } from '../base/files/cache-directory';
import { writeAtomically } from '../base/files/write-atomically';

/** Changes with the code that compiles, and with the compilers' versions. */
declare const COMPILER_FINGERPRINT: string;

const END_MARK = '\n//specford';

/** Compiled output, by everything that it depends on. A cache that cannot be used only costs time. */
export function cached(inputs: unknown[], compile: () => string): string {
  const key = createHash('sha256')
    .update(JSON.stringify([COMPILER_FINGERPRINT, ...inputs]))
    .digest('hex');
  const file = join(cacheDirectory(), 'compiled', key.slice(0, 2), `${key.slice(2, 40)}.js`);
  try {
    const entry = readFileSync(file, 'utf8');
    // An entry cut short by a full disk would load as a file with fewer tests.
    if (entry.endsWith(END_MARK)) return entry.slice(0, -END_MARK.length);
  } catch {
    // Not compiled yet.
  }
  const output = compile();
  try {
    writeAtomically(file, output + END_MARK);
  } catch {
    // A read-only home folder.
  }
  return output;
}
