import {
  byFeature,
  fullTitleOf,
  isFlaky,
  stackOf,
  type ErrorRecord,
  type RunResults,
  type TestResult,
} from './results';

// XML 1.0 cannot hold these at all, not even escaped.
const FORBIDDEN = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

const escape = (text: string, special: RegExp): string =>
  text
    .replace(FORBIDDEN, '\uFFFD')
    .replace(special, (character) => `&#${character.charCodeAt(0)};`);

const content = (text: string): string => escape(text, /[<>&\r]/g);

function element(
  name: string,
  attributes: Record<string, string | number>,
  inner?: string,
): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${escape(String(value), /[<>&"\t\n\r]/g)}"`,
  );
  return inner ? `<${name}${written.join('')}>${inner}</${name}>` : `<${name}${written.join('')}/>`;
}

const nested = (lines: string[], indent: string): string =>
  lines.length > 0 ? `${lines.map((line) => `\n${indent}  ${line}`).join('')}\n${indent}` : '';

const seconds = (milliseconds: number): string => (milliseconds / 1000).toFixed(3);

const summaryOf = ({ name, message }: ErrorRecord): Record<string, string> => ({
  message: message.split('\n')[0] ?? '',
  type: name,
});

function testCase(result: TestResult): string {
  const { error, earlierErrors, suites, evidenceFolder } = result;
  const notes = [
    ...(isFlaky(result)
      ? [`Flaky: passed on try ${earlierErrors.length + 1}.`, ...earlierErrors.map(stackOf)]
      : []),
    ...(evidenceFolder ? [`Evidence: ${evidenceFolder}`] : []),
  ];
  const children = [
    ...(error ? [element('failure', summaryOf(error), content(stackOf(error)))] : []),
    ...(result.state === 'skipped' ? ['<skipped/>'] : []),
    ...(notes.length > 0 ? [element('system-out', {}, content(notes.join('\n')))] : []),
  ];
  const name = fullTitleOf({ suites: suites.slice(1), title: result.title });
  const classname = suites[0]?.title ?? result.file;
  return element(
    'testcase',
    { name, classname, file: result.file, time: seconds(result.duration) },
    nested(children, '    '),
  );
}

const totals = (results: TestResult[]): Record<string, number> => ({
  tests: results.length,
  failures: results.filter(({ state }) => state === 'failed').length,
  errors: 0,
});

/** JUnit XML, with a test suite for each feature. */
export function toJunit(run: RunResults): string {
  const suites = byFeature(run.results).map((results) => {
    const first = results[0] as TestResult;
    const attributes = {
      name: first.suites[0]?.title ?? first.file,
      ...totals(results),
      skipped: results.filter(({ state }) => state === 'skipped').length,
      time: seconds(results.reduce((sum, { duration }) => sum + duration, 0)),
      timestamp: new Date(first.startedAt).toISOString().slice(0, 19),
    };
    return element('testsuite', attributes, nested(results.map(testCase), '  '));
  });
  const root = element(
    'testsuites',
    { name: 'Specford', ...totals(run.results), time: seconds(run.duration) },
    nested(suites, ''),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}
