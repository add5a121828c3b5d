import { isAbsolute } from 'node:path';
import { takeCoverage } from 'node:v8';
import * as chai from 'chai';
import Mocha from 'mocha';
import { displayPath } from '../../base/files/display-path';
import { isRecord } from '../../base/shape';
import { assertionsPlugin } from '../../dsl/assertions/assertions';
import { metadata } from '../../dsl/mocha-metadata';
import type { Dependencies } from '../../ipc/plan';
import { Modules } from '../../loader/modules';
import { OffThread } from '../../off-thread/off-thread';
import { sourceLines } from '../error-record';
import { offThreadHost } from '../off-thread-host';
import { closeOwnServers } from '../own-servers';
import { countChaiAssertions } from '../running/auditor';
import { Bdd } from './bdd';
import { namedExports } from './check-env';
import { defineGlobals, packageExports } from './globals';

let bdd: Bdd;
let audits = false;

const thread = new OffThread(offThreadHost((file, of) => modules.noteDependency(file, of)));

/** The user's files that this worker has loaded. */
export const modules: Modules = new Modules({
  provided: {
    specford: () => packageExports(bdd, thread),
    'specford/no-globals': () => packageExports(bdd, thread),
    mocha: () => Object.assign(Mocha, bdd.globals),
  },
  // A project's own copy of Chai gets the assertions too.
  onPackage(name, exports) {
    if (name !== 'chai') return;
    (exports as typeof chai).use?.(assertionsPlugin);
    if (audits) (exports as typeof chai).use?.(countChaiAssertions);
  },
});

/** Forgets every file of the last load, and gives the empty tree that the next files add their tests to. */
export async function resetModules(isAudited: boolean): Promise<Bdd> {
  await thread.end();
  modules.reset();
  audits = isAudited;
  if (audits) chai.use(countChaiAssertions);
  sourceLines.clear();
  closeOwnServers();
  bdd = new Bdd(currentFile);
  defineGlobals(bdd, thread);
  return bdd;
}

/** Node writes it as a process exits, but a worker is killed, so that no test's leftovers can hold it up. */
export function writeNodeCoverage(): void {
  if (!process.env.NODE_V8_COVERAGE) return;
  thread.writeCoverage();
  takeCoverage();
}

export const currentFile = (): string =>
  modules.evaluating.at(-1) ?? bdd.describingFile ?? metadata.currentTest?.file ?? '';

export function include(path: string, from: string): string {
  const request = isAbsolute(path) || path.startsWith('.') ? path : `./${path}`;
  try {
    modules.resolve(request, from);
  } catch {
    throw new Error(
      `There is no file "${path}" to include, from the folder of ${displayPath(from)}.`,
    );
  }
  return bdd.atTopLevel(() => modules.require(request, from)).file;
}

export function helpersOf(file: string): Record<string, unknown> | undefined {
  const { helpers } = namedExports(modules.exportsOf(file));
  return isRecord(helpers) ? helpers : undefined;
}

export const dependencies = (): Dependencies =>
  Object.fromEntries(Array.from(modules.dependencies, ([file, needs]) => [file, [...needs]]));
