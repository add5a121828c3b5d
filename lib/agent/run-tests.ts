import { escapeRegExp } from '../base/text/escape-regexp';
import { shorten } from '../base/text/shorten';
import type { AgentReply, Passage } from '../ipc/agent';
import type { Flags } from '../ipc/job';
import { outcomeOf } from '../report/request-outcome';
import {
  fullTitleOf,
  hasFailed,
  isFlaky,
  type Evidence,
  type RunResults,
  type TestResult,
} from '../report/results';
import { ResultsFolder } from '../report/results-folder';
import { defaultPaths, linesIn } from '../runner/find-files';
import { openLoggingRunner, type Setting } from './setting';

/** Of each page of a failure. Its folder has the rest. */
const [MOST_OUTLINE_LINES, MOST_LOGGED] = [30, 5];

export interface TestChoice {
  paths?: string[];
  /** Some of a test's full title. */
  grep?: string;
}

function evidenceLines({ user, url, outline = '', console, failedRequests }: Evidence): string[] {
  const lines = outline.split('\n');
  const errors = console.filter(({ level }) => /error/.test(level));
  return [
    `The page of ${user}: ${url}`,
    ...errors.slice(-MOST_LOGGED).map(({ text }) => `console: ${shorten(text, 300)}`),
    ...failedRequests
      .slice(-MOST_LOGGED)
      .map(
        (request) =>
          `failed request: ${request.method} ${shorten(request.url, 300)} ${outcomeOf(request)}`,
      ),
    ...lines.slice(0, MOST_OUTLINE_LINES),
    ...(lines.length > MOST_OUTLINE_LINES ? ["… the rest is in the folder's outline.txt"] : []),
  ];
}

function describeFailure(result: TestResult, folder: ResultsFolder): Passage[] {
  const { error, evidence, evidenceFolder, file } = result;
  const compared =
    error?.actual === undefined
      ? []
      : [
          `actual: ${shorten(error.actual, 500)}`,
          `expected: ${shorten(error.expected ?? '', 500)}`,
        ];
  const pictures = evidence.flatMap(({ screenshot }) =>
    screenshot ? folder.display(screenshot) : [],
  );
  return [
    {
      lines: [
        '',
        `FAILED: ${fullTitleOf(result)}`,
        ...(error?.frames.length ? error.frames : [file])
          .slice(0, 5)
          .map((frame) => `  at ${frame}`),
      ],
    },
    {
      lines: [error?.message ?? '', ...compared, ...evidence.flatMap(evidenceLines)].flatMap(
        (text) => text.split('\n'),
      ),
      isFromPage: true,
    },
    {
      lines: evidenceFolder
        ? [
            `Its HTML, outline and console are in ${evidenceFolder}`,
            ...pictures.map((picture) => `Screenshot: ${picture}`),
          ]
        : [],
    },
  ];
}

function describeRun(run: RunResults, folder: ResultsFolder): AgentReply {
  const { results, interrupted } = run;
  const inState = (wanted: TestResult['state']): TestResult[] =>
    results.filter(({ state }) => state === wanted);
  const [passed, failed, skipped] = [inState('passed'), inState('failed'), inState('skipped')];
  const lines = [
    `${passed.length} passed, ${failed.length} failed, ${skipped.length} skipped.`,
    ...(interrupted ? ['The run was interrupted, so these results are incomplete.'] : []),
    ...results
      .filter(isFlaky)
      .map((result) => `Flaky, since it passed only on a retry: ${fullTitleOf(result)}`),
  ];
  return {
    passages: [{ lines }, ...failed.flatMap((result) => describeFailure(result, folder))],
    hasFailed: hasFailed(run) || passed.length === 0,
  };
}

/** Runs tests as the command would, with an app and a browser of their own. */
export async function runTests(
  setting: Setting,
  { paths: given = [], grep }: TestChoice,
  { signal, flags }: { signal: AbortSignal; flags?: Flags },
): Promise<AgentReply> {
  const { cwd, config, results } = setting;
  const paths = given.length > 0 ? given : defaultPaths(cwd);
  const lines = linesIn(cwd, paths);
  const warnings: string[] = [];
  const runner = openLoggingRunner(
    setting,
    { tests: { paths, config }, flags: { ...flags, findsLines: !!lines } },
    warnings,
  );
  try {
    const resultsFolder = new ResultsFolder(cwd, results);
    const suite = await runner.load({ signal });
    if (suite.plans.some(({ exclusives }) => exclusives.length > 0))
      warnings.push('Warning: a test has .only, so the others did not run.');
    const selection = {
      lines,
      grep: grep ? { text: grep, pattern: new RegExp(escapeRegExp(grep), 'i') } : undefined,
    };
    const reply = describeRun(
      await suite.run(selection, { signal, resultsFolder, remembers: true }),
      resultsFolder,
    );
    return {
      ...reply,
      passages: reply.passages.toSpliced(1, 0, { lines: [...new Set(warnings)] }),
    };
  } finally {
    await runner.close();
  }
}
