import { displayPath } from '../base/files/display-path';
import { countOf } from '../base/text/count-of';
import { printable } from '../base/text/printable';
import { fullTitleOf } from '../report/results';
import { openSession, type SuiteRequest } from './run-suite';

/** Prints the tests that would run, each after the path that runs it alone. */
export async function list(request: SuiteRequest): Promise<number> {
  const session = openSession(request);
  try {
    await session.load(request.findGroups(), () => process.stderr);
    const { workloads } = session.select({ ...request.options, forbidOnly: false });
    const rows = workloads
      .flatMap(({ units }) => units.flat())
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
  } finally {
    await session.close();
  }
}
