import { join } from 'node:path';
import { ROOT, expectExit, project } from './project';

/** Only against a run that hangs. Each test in it has a timeout of its own. */
export const CONFORMANCE_TIMEOUT = 45 * 60_000;

/** Runs test/conformance, or `parts` of it, and checks that only the declared gaps were skipped. */
export async function runConformance(target, args, gaps, parts = ['']) {
  const paths = parts.map((part) => join(ROOT, 'test', 'conformance', part));
  const run = await project().results([...paths, '-j', '1', ...args], {
    CONFORMANCE_TARGET: target,
  });
  run.json.failures.map(({ fullTitle, err }) => `${fullTitle}: ${err.stack}`).should.eql([]);
  expectExit(run, 0);
  run.json.pending.map(({ title }) => title).should.have.members(gaps);
  run.json.stats.passes.should.be.above(200);
}
