import { displayPath } from '../base/files/display-path';
import { UsageError } from '../base/usage-error';
import { Reports } from './reporters/reports';
import { hasFailed } from '../report/results';
import { ResultsFolder } from '../report/results-folder';
import { defaultPaths, findGroups } from '../runner/find-files';
import { Session, type Audience } from '../runner/runner';
import { describeSite } from '../site/describe-site';
import type { Site } from '../site/model';
import { assertFree, writeSite } from '../site/write-site';
import { asText, toggle, valued } from './arguments';
import { defineCommand } from './command';
import {
  DEFAULT_RESULTS,
  ENV_FLAGS,
  PACE_FLAGS,
  REPORT_FLAGS,
  TEST_FLAGS,
  toFlags,
  toReportOptions,
} from './flags';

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

function listUndocumented({ helpers, selectors }: Site): string {
  const lines = Object.entries({ helper: helpers, selector: selectors }).flatMap(
    ([kind, members]) =>
      members
        .filter(({ isDocumented }) => !isDocumented)
        .map(({ file, line = 1, name }) => `${file}:${line}: ${kind} ${name}`),
  );
  return lines.join('\n') || 'Every helper and selector has a comment.';
}

export const docs = defineCommand(USAGE, FLAGS, async ({ values, paths, signal }) => {
  const { out, json, undocumented } = values;
  if (!out && !json && !undocumented)
    throw new UsageError('specford docs needs --out and a folder, or --json or --undocumented.');
  // Before a long run, and not after it.
  if (out) assertFree(out, ['index.html', 'reference.html']);
  const runs = values.run !== false && !!(out ?? json);
  const groups = findGroups(paths.length > 0 ? paths : defaultPaths(), values.config);
  const flags = { ...toFlags(values), findsLines: true, documents: true, loadsOnly: !runs };
  const session = new Session({ flags, recordsSteps: true, signal });
  const folder = new ResultsFolder(values.results ?? DEFAULT_RESULTS);
  const audience: Audience = json
    ? { aside: process.stderr, end() {} }
    : new Reports(toReportOptions(values), folder);
  try {
    await session.load(groups, () => audience.aside);
    session.select({});
    const run = runs ? await session.run({}, audience, folder) : undefined;
    // Half a run would replace a whole site.
    if (run?.interrupted) return 1;
    const { site, pictures } = describeSite(session, run && { run, folder }, !!values.private);
    if (out)
      audience.aside.write(`The site is in ${displayPath(writeSite(out, site, pictures))}\n`);
    if (undocumented) audience.aside.write(`${listUndocumented(site)}\n`);
    if (json) process.stdout.write(`${JSON.stringify(site, null, 2)}\n`);
    return run && hasFailed(run) ? 1 : 0;
  } finally {
    await session.close();
  }
});
