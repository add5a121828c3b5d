import { resolve } from 'node:path';
import { displayPath } from '../../base/files/display-path';
import { findMochaReporter } from './find-reporter';
import { MochaReporter } from './mocha-reporter';
import type { Reporter } from './reporter';
import type { PlannedResult, RunnerEvent } from '../../runner/events';
import {
  fullTitleOf,
  isFlaky,
  type RunResults,
  type SuiteName,
  type TestResult,
} from '../../report/results';
import type { ResultsFolder } from '../../report/results-folder';
import { toStored, withEmbeddedFiles } from '../../report/stored-results';

export interface ReportOptions {
  /** Each is `name` or `name=file`. */
  reporters: string[];
  reporterOptions: Record<string, string>;
}

/** Specford's own reporters, which write a file. */
export const FILE_REPORTERS: Record<
  string,
  {
    file: string;
    description: string;
    render(run: RunResults, folder: ResultsFolder): Promise<string>;
  }
> = {
  html: {
    file: 'report.html',
    description: 'one self-contained page, with steps and screenshots',
    render: async (run, folder) =>
      (await import('../../report/html.js')).toHtml(withEmbeddedFiles(run, folder)),
  },
  junit: {
    file: 'junit.xml',
    description: 'XML for CI servers',
    render: async (run, folder) =>
      (await import('../../report/junit.js')).toJunit(run, (file) => folder.display(file)),
  },
};

/** Their output is parsed, so nothing else may come between. */
const FOR_MACHINES = ['json', 'json-stream', 'xunit', 'tap', 'doc', 'markdown'];

const parseChoice = (choice: string): { name: string; file?: string } => {
  const [, name = choice, file] = /^([^=]+)=(.+)$/.exec(choice) ?? [];
  return { name, file };
};

/** All of a run's reporters, as one. */
export class Reports implements Reporter {
  /** Where other text goes, such as what tests print: standard error if a program parses standard output. */
  readonly textStream: NodeJS.WriteStream;
  private readonly reporters: Reporter[];

  constructor(
    { reporters, reporterOptions }: ReportOptions,
    private readonly folder: ResultsFolder,
  ) {
    const choices = [...new Set(reporters)].map(parseChoice);
    const printsItself = ({ name, file }: (typeof choices)[number]): boolean =>
      !file && !Object.hasOwn(FILE_REPORTERS, name);
    if (!choices.some(printsItself)) choices.unshift({ name: 'spec' });
    const owner = choices.find(
      (choice) => printsItself(choice) && FOR_MACHINES.includes(choice.name),
    );
    this.textStream = owner ? process.stderr : process.stdout;
    this.reporters = choices.map((choice): Reporter => {
      const { name, file } = choice;
      const save = (fallback: string, content: string): string =>
        `The ${name} report is in ${displayPath(folder.write(file ? resolve(file) : fallback, content))}`;
      const own = Object.hasOwn(FILE_REPORTERS, name) && FILE_REPORTERS[name];
      if (own) return { end: async (run) => save(own.file, await own.render(run, folder)) };
      const Kind = findMochaReporter(name, Object.keys(FILE_REPORTERS));
      if (!file)
        return new MochaReporter(
          Kind,
          reporterOptions,
          owner && owner !== choice ? (text) => process.stderr.write(text) : undefined,
        );
      let printed = '';
      const reporter = new MochaReporter(Kind, reporterOptions, (text) => (printed += text));
      return {
        start: (outline) => reporter.start(outline),
        result: (result) => reporter.result(result),
        end: (run) => reporter.end(run).then(() => save(file, printed)),
      };
    });
  }

  follow(event: RunnerEvent): void | Promise<void> {
    if (event.is === 'begin') this.start(event.tests);
    if (event.is === 'enter') this.enter(event.suites);
    if (event.is === 'result') this.result(event.result);
    if (event.is === 'end') return this.end(event.run);
  }

  start(outline: PlannedResult[]): void {
    for (const reporter of this.reporters) reporter.start?.(outline);
  }

  enter(suites: SuiteName[]): void {
    for (const reporter of this.reporters) reporter.enter?.(suites);
  }

  result(result: TestResult): void {
    for (const reporter of this.reporters) reporter.result?.(result);
  }

  async end(run: RunResults): Promise<void> {
    const flaky = run.results.filter(isFlaky);
    const saved = run.results.filter(({ evidenceFolder }) => evidenceFolder);
    const notes = [
      ...(flaky.length > 0 ? [`${flaky.length} flaky (failed, then passed on a retry):`] : []),
      ...flaky.map(
        (result) => `  ${fullTitleOf(result)}: ${result.earlierErrors[0]?.message.split('\n')[0]}`,
      ),
      ...(saved.length > 0 ? ['Screenshots, HTML, console and failed requests are in:'] : []),
      ...saved.slice(0, 20).map(({ evidenceFolder }) => `  ${evidenceFolder}`),
      ...(saved.length > 20 ? [`  and ${saved.length - 20} more folders beside those`] : []),
      ...(run.interrupted ? ['The run was interrupted, so these results are incomplete.'] : []),
    ];
    for (const reporter of this.reporters) notes.push((await reporter.end(run)) ?? '');
    if (run.shard) {
      const stored = toStored(withEmbeddedFiles(run, this.folder));
      const file = this.folder.write(`shard-${run.shard.index}-of-${run.shard.count}.json`, stored);
      notes.push(`This shard's results, for \`specford merge\`, are in ${displayPath(file)}`);
    }
    const text = notes
      .filter(Boolean)
      .map((note) => `  ${note}\n`)
      .join('');
    if (text) this.textStream.write(`${this.textStream === process.stderr ? '\n' : ''}${text}\n`);
  }
}
