import { normalizeSpace } from '../base/text/normalize-space';
import { REFERENCE_PREFIX } from '../base/text/reference';
import {
  byFeature,
  fullTitleOf,
  isFlaky,
  stackOf,
  totalTimeOf,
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

const classNameOf = ({ suites, file }: TestResult): string => suites[0]?.title ?? file;

/** GitLab keeps only the first of two cases with one class and name, so later ones are numbered. */
function uniqueNames(results: TestResult[]): Map<TestResult, string> {
  const titleOf = ({ suites, title }: TestResult): string =>
    fullTitleOf({ suites: suites.slice(1), title });
  const keyOf = (result: TestResult, name: string): string =>
    JSON.stringify([classNameOf(result), name].map((text) => content(normalizeSpace(text))));
  const titled = new Set(results.map((result) => keyOf(result, titleOf(result))));
  const counts = new Map<string, number>();
  const nameOf = (result: TestResult): string => {
    const title = titleOf(result);
    let count = (counts.get(keyOf(result, title)) ?? 0) + 1;
    while (count > 1 && titled.has(keyOf(result, `${title} (${count})`))) count++;
    counts.set(keyOf(result, title), count);
    return count > 1 ? `${title} (${count})` : title;
  };
  return new Map(results.map((result) => [result, nameOf(result)]));
}

function testCase(result: TestResult, name: string, pathOf: (file: string) => string): string {
  const { error, earlierErrors, evidenceFolder, skipReason, attachments = [] } = result;
  const notes = [
    ...(isFlaky(result)
      ? [`Flaky: passed on try ${earlierErrors.length + 1}.`, ...earlierErrors.map(stackOf)]
      : []),
    ...(evidenceFolder ? [`Evidence: ${evidenceFolder}`] : []),
    // As Jenkins and GitLab read them. A merged shard's are in the html report alone.
    ...attachments.flatMap(({ file }) =>
      file.startsWith('data:') || file.startsWith(REFERENCE_PREFIX)
        ? []
        : `[[ATTACHMENT|${pathOf(file)}]]`,
    ),
  ];
  const children = [
    ...(error ? [element('failure', summaryOf(error), content(stackOf(error)))] : []),
    ...(result.state === 'skipped'
      ? [element('skipped', skipReason ? { message: skipReason } : {})]
      : []),
    ...(notes.length > 0 ? [element('system-out', {}, content(notes.join('\n')))] : []),
  ];
  return element(
    'testcase',
    { name, classname: classNameOf(result), file: result.file, time: seconds(totalTimeOf(result)) },
    nested(children, '    '),
  );
}

const totals = (results: TestResult[]): Record<string, number> => ({
  tests: results.length,
  failures: results.filter(({ state }) => state === 'failed').length,
  errors: 0,
});

/** JUnit XML, with a test suite for each feature. `pathOf` gives the path of a file in the results folder. */
export function toJunit(run: RunResults, pathOf = (file: string): string => file): string {
  const names = uniqueNames(run.results);
  const suites = byFeature(run.results).map((results) => {
    const first = results[0] as TestResult;
    const attributes = {
      name: classNameOf(first),
      ...totals(results),
      skipped: results.filter(({ state }) => state === 'skipped').length,
      time: seconds(results.reduce((sum, result) => sum + totalTimeOf(result), 0)),
      timestamp: new Date(first.startedAt).toISOString().slice(0, 19),
    };
    const cases = results.map((result) => testCase(result, names.get(result) as string, pathOf));
    return element('testsuite', attributes, nested(cases, '  '));
  });
  const root = element(
    'testsuites',
    { name: 'Specford', ...totals(run.results), time: seconds(run.duration) },
    nested(suites, ''),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}
