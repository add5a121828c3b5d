import { displayPath } from '../base/files/display-path';
import { countOf } from '../base/text/count-of';
import { printable } from '../base/text/printable';
import { fullTitleOf } from '../report/results';
import type { PlannedResult } from '../runner/events';
import { plannedResultsOf } from '../runner/run';
import { eventChoicesIn } from './reporters/choices';
import { runnerOptionsFor, selectionFor, type SuiteRequest } from './run-suite';
import { withRunner } from './with-runner';

function rowFor({ file, lines = [], tags = [], skipped, ...test }: PlannedResult): string {
  const cells = [
    [displayPath(file), ...lines.slice(0, 1)].join(':'),
    printable(fullTitleOf(test)).replaceAll('\n', ' '),
    ...(tags.length > 0 ? [`[${tags.join(', ')}]`] : []),
    ...(skipped ? ['(skipped)'] : []),
  ];
  return `${cells.join('  ')}\n`;
}

/** Prints the tests that would run, each after the path that runs it alone. */
export const list = (request: SuiteRequest): Promise<number> =>
  withRunner(runnerOptionsFor(request), async (runner) => {
    const suite = await runner.load();
    const tests = plannedResultsOf(
      suite.list({ ...selectionFor(request, suite), forbidOnly: false }),
    );
    const streams = eventChoicesIn(request.report);
    if (streams.length > 0)
      (await import('./reporters/events-reporter.js')).sendPlan(request.report, tests);
    if (streams.every(({ file }) => file)) process.stdout.write(tests.map(rowFor).join(''));
    process.stderr.write(`${countOf(tests.length, 'test')}.\n`);
    return 0;
  });
