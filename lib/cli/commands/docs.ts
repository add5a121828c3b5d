import { UsageError } from '../../base/usage-error';
import { Reports } from '../reporters/reports';
import { hasFailed } from '../../report/results';
import { describeSite } from '../../site/describe-site';
import type { Site } from '../../site/model';
import { assertFree, writeSite } from '../../site/write-site';
import { asText, toggle, valued } from '../../options/flag';
import { defineCommand } from '../command';
import {
  ENV_FLAGS,
  PACE_FLAGS,
  REPORT_FLAGS,
  TEST_FLAGS,
  resultsFolderAt,
  toFlags,
  toReportOptions,
  toTestPaths,
} from '../flags';
import { withRunner } from '../with-runner';

const USAGE = `specford docs [paths or globs] --out <folder>

Runs the tests, and writes a site that shows each feature with its results, and the suite's helpers and selectors.`;

const FLAGS = {
  out: valued('dir', asText, { short: 'o', help: 'Where the site goes' }),
  run: { ...toggle('Leave results and pictures out, and use no browser'), isOnByDefault: true },
  private: toggle('Show private helpers and selectors too'),
  undocumented: toggle('List the helpers and selectors that have no comment'),
  json: toggle('Print all that the site says, as JSON'),
  ...PACE_FLAGS,
  ...ENV_FLAGS,
  ...TEST_FLAGS,
  ...REPORT_FLAGS,
};

function listUndocumented({ helpers, selectors, defines }: Site): string {
  const lines = Object.entries({ helper: helpers, selector: selectors, define: defines }).flatMap(
    ([kind, members]) =>
      members
        .filter(({ isDocumented }) => !isDocumented)
        .map(({ file, line = 1, name }) => `${file}:${line}: ${kind} ${name}`),
  );
  return lines.join('\n') || 'Every helper and selector has a comment.';
}

export const docs = defineCommand(USAGE, FLAGS, async ({ values, paths }) => {
  const { out, json, undocumented } = values;
  if (!out && !json && !undocumented)
    throw new UsageError('specford docs needs --out and a folder, or --json or --undocumented.');
  // Before a long run, and not after it.
  const siteFolder = out ? resultsFolderAt(out, 'docs') : undefined;
  if (siteFolder) assertFree(siteFolder, ['index.html', 'reference.html']);
  const runs = values.run !== false && !!(out ?? json);
  const flags = {
    ...toFlags(values),
    findsLines: true,
    documents: true,
    recordsSteps: true,
    loadsOnly: !runs,
  };
  return withRunner({ tests: toTestPaths(paths, values), flags }, async (runner, printer) => {
    const folder = resultsFolderAt(values.results);
    if (!json) printer.reportTo(new Reports(toReportOptions(values), folder));
    const suite = await runner.load();
    suite.list();
    const run = runs ? await suite.run({}, { resultsFolder: folder }) : undefined;
    // Half a run would replace a whole site.
    if (run?.interrupted) return 1;
    const { site, pictures } = describeSite(
      {
        cwd: process.cwd(),
        plans: suite.plans,
        dependencies: runner.dependencies,
        mask: (text) => runner.mask(text),
      },
      run && { run, folder },
      !!values.private,
    );
    const say = (line: string): void => void printer.stdout?.write(`${line}\n`);
    if (siteFolder) say(`The site is in ${writeSite(siteFolder, site, pictures)}`);
    if (undocumented) say(listUndocumented(site));
    if (json) process.stdout.write(`${JSON.stringify(site, null, 2)}\n`);
    return run && hasFailed(run) ? 1 : 0;
  });
});
