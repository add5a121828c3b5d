import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { globSync } from 'glob';
import { displayPath } from '../../base/files/display-path';
import { writeAtomically } from '../../base/files/write-atomically';
import { countOf } from '../../base/text/count-of';
import { didYouMean } from '../../base/text/nearest';
import { UsageError } from '../../base/usage-error';
import { toggle } from '../../options/flag';
import { newBaselinesIn } from '../../report/baselines/accept';
import { useOf } from '../../report/baselines/unused';
import { fullTitleOf, hasFailed } from '../../report/results';
import type { Values } from '../arguments';
import { defineCommand } from '../command';
import { DEFAULT_RESULTS, ENV_FLAGS, PACE_FLAGS, TEST_FLAGS, toFlags, toTestPaths } from '../flags';
import { withRunner } from '../with-runner';

const USAGE = `specford baselines unused [paths or globs]
specford baselines accept [results]

unused runs the tests, and lists the screenshot baselines that none of them uses.
accept makes baselines of the changed screenshots in a run's results, such as CI's. The default folder is specford-results.`;

const FLAGS = {
  list: toggle('With accept: list the baselines, and write none'),
  ...PACE_FLAGS,
  ...ENV_FLAGS,
  ...TEST_FLAGS,
};

const say = (text: string): void => void process.stderr.write(`${text}\n`);
const list = (file: string): void => void process.stdout.write(`${displayPath(file)}\n`);

function accept(paths: string[], { list: onlyLists }: Values<typeof FLAGS>): number {
  const baselines = newBaselinesIn(paths.length > 0 ? paths : [DEFAULT_RESULTS], process.cwd());
  for (const { file, picture } of baselines) {
    if (!onlyLists) writeAtomically(file, picture);
    list(file);
  }
  if (baselines.length === 0)
    say('These results hold no screenshot that differs from its baseline.');
  else
    say(`${countOf(baselines.length, 'baseline')} ${onlyLists ? 'would be written' : 'written'}.`);
  return 0;
}

/** Under the folders that were given, where one may have outlived its test file, and beside each test file. */
function baselinesAround(paths: string[], testFiles: string[]): string[] {
  const find = (pattern: string, cwd: string): string[] =>
    globSync(`${pattern}*.*-screenshots/{,*/}*.png`, {
      cwd,
      absolute: true,
      realpath: true,
      ignore: '**/node_modules/**',
    });
  const folders = paths.filter((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory());
  const isOfTestFile = (baseline: string): boolean =>
    testFiles.some((file) => baseline.startsWith(`${file}-screenshots`));
  const beside = [...new Set(testFiles.map(dirname))].flatMap((folder) => find('', folder));
  return [
    ...new Set([
      ...folders.flatMap((folder) => find('**/', folder)),
      ...beside.filter(isOfTestFile),
    ]),
  ].sort();
}

function listUnused(paths: string[], values: Values<typeof FLAGS>): Promise<number> {
  const tests = toTestPaths(paths, values);
  return withRunner({ tests, flags: toFlags(values) }, async (runner) => {
    const used = new Set<string>();
    runner.subscribe((event) => void (event.is === 'baseline' && used.add(event.path.normalize())));
    const suite = await runner.load();
    const run = await suite.run({ forbidOnly: true });
    if (run.interrupted) return 1;
    const projectNames = suite.plans.flatMap(({ setup }) => setup.projectNames);
    const usage = { cwd: process.cwd(), results: run.results, used, projectNames };
    const all = baselinesAround(
      tests.paths,
      suite.plans.flatMap(({ files }) => files),
    );
    const [unused = [], unknown = []] = ['unused', 'unknown'].map((use) =>
      all.filter((baseline) => useOf(baseline, usage) === use),
    );
    unused.forEach(list);
    for (const result of run.results)
      if (result.state === 'failed') say(`Failed: ${fullTitleOf(result)}`);
    for (const file of unknown)
      say(`Not known, since not all of its file's tests passed: ${displayPath(file)}`);
    say(`${unused.length} of ${countOf(all.length, 'baseline')} unused.`);
    return hasFailed(run) ? 1 : 0;
  });
}

export const baselines = defineCommand(
  USAGE,
  FLAGS,
  async ({ values, paths: [verb = '', ...paths] }) => {
    if (verb === 'accept') return accept(paths, values);
    if (verb === 'unused') return listUnused(paths, values);
    throw new UsageError(
      `specford baselines needs unused or accept.${didYouMean(verb, ['unused', 'accept'])}`,
    );
  },
);
