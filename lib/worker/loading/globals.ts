import * as chai from 'chai';
import { assertionsPlugin } from '../../dsl/assertions/assertions';
import { feature } from '../../dsl/feature';
import { parallelize } from '../../dsl/parallelize';
import { wait } from '../../dsl/wait';
import type { OffThread } from '../../off-thread/off-thread';
import type { Bdd } from './bdd';
import { secret } from './marked-secrets';

const API = {
  feature,
  wait,
  parallelize,
  secret,
  should: chai.should(),
  expect: chai.expect,
  assert: chai.assert,
};
chai.use(assertionsPlugin);

/** What `import … from 'specford'` gives. */
export function packageExports(bdd: Bdd, thread: OffThread): object {
  const { describe, it, before, after, beforeEach, afterEach } = bdd.globals;
  const definers = { describe, it, before, after, beforeEach, afterEach };
  return { ...API, ...definers, offThread: (path: string) => thread.load(path), __esModule: true };
}

export function defineGlobals(bdd: Bdd, thread: OffThread): void {
  // Defined, since assigning to "should" would go to Chai's setter on Object.prototype.
  for (const [name, value] of Object.entries({ ...bdd.globals, ...API })) {
    Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });
  }
  Object.assign(globalThis, { [Symbol.for('specford')]: packageExports(bdd, thread) });
}
