import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { cacheDirectory } from './files/cache-directory';
import { writeAtomically } from './files/write-atomically';
import { digest } from './text/digest';

/** Milliseconds after which a start has compiled most of the functions that it needs. */
export const WARM_UP = 300;
const SEAL_LENGTH = 32;

/** V8 checks only the length of the source, and crashes on damaged data. */
const sealOf = (source: Buffer, data: Buffer): Buffer =>
  createHash('sha256').update(source).update(data).digest();

function readCached(file: string, source: Buffer): Buffer | undefined {
  try {
    const stored = readFileSync(file);
    const data = stored.subarray(SEAL_LENGTH);
    return sealOf(source, data).equals(stored.subarray(0, SEAL_LENGTH)) ? data : undefined;
  } catch {
    return undefined;
  }
}

function save(file: string, source: Buffer, script: Script): void {
  const data = script.createCachedData();
  try {
    writeAtomically(file, Buffer.concat([sealOf(source, data), data]));
  } catch {
    // A read-only home folder only makes each start slower.
  }
}

/**
 * Runs a bundle from dist/ with the bytecode that V8 made of it in an earlier run. If there was none,
 * `saveBytecode` keeps what has been compiled by then. Node's own compile cache needs Node 22.
 */
export function runBundle(name: string): { exports: unknown; saveBytecode(): void } {
  const bundle = join(__dirname, name);
  const source = readFileSync(bundle);
  const file = join(cacheDirectory(), 'bytecode', digest(`${bundle} ${process.version}`, 32));
  const cachedData = readCached(file, source);
  // Such a script cannot use import(), so the build has it call __import in its place.
  const code = `(function (exports, require, module, __filename, __dirname, __import) {${source.toString()}\n})`;
  const script = new Script(code, { filename: bundle, cachedData });
  const run = script.runInThisContext() as (...args: unknown[]) => void;
  const own = { exports: {} };
  run(own.exports, createRequire(bundle), own, bundle, __dirname, (id: string) => import(id));
  let isSaved = !!cachedData && !script.cachedDataRejected;
  return {
    exports: own.exports,
    saveBytecode() {
      if (!isSaved) save(file, source, script);
      isSaved = true;
    },
  };
}
