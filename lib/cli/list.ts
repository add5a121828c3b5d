import { displayPath } from '../base/files/display-path';
import { countOf } from '../base/text/count-of';
import { printable } from '../base/text/printable';
import { fullTitleOf } from '../report/results';
import { runnerOptionsFor, selectionFor, type SuiteRequest } from './run-suite';
import { withRunner } from './with-runner';

/** Prints the tests that would run, each after the path that runs it alone. */
export const list = (request: SuiteRequest): Promise<number> =>
  withRunner(runnerOptionsFor(request), async (runner) => {
    const suite = await runner.load();
    const rows = suite
      .list({ ...selectionFor(request, suite), forbidOnly: false })
      .flatMap(({ feature, tests }) =>
        tests
          .filter(({ kind }) => kind === 'test')
          .map((test) =>
            [
              [displayPath(feature.file), ...test.lines.slice(0, 1)].join(':'),
              printable(fullTitleOf(test)).replaceAll('\n', ' '),
              ...(test.tags.length > 0 ? [`[${test.tags.join(', ')}]`] : []),
              ...(test.skipped ? ['(skipped)'] : []),
            ].join('  '),
          ),
      );
    process.stdout.write(rows.map((row) => `${row}\n`).join(''));
    process.stderr.write(`${countOf(rows.length, 'test')}.\n`);
    return 0;
  });
