import { resolve } from 'node:path';
import { choicesIn, eventChoicesIn, wantsEvents, type Choice, type ReportOptions } from './choices';
import { EventsReporter } from './events-reporter';
import { FILE_REPORTERS, writeShard } from './file-reporters';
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
import { saveChangedScreenshots } from '../../report/baselines/changed-screenshots';

/** Their output is parsed, so nothing else may come between. */
const FOR_MACHINES = ['json', 'json-stream', 'xunit', 'tap', 'doc', 'markdown'];

const withRemark = (note: string, remark?: string): string =>
  remark ? `${note}\n    ${remark}` : note;

/** All of a run's reporters, as one. */
export class Reports implements Reporter {
  /** Where other text goes, such as what tests print: standard error if a program parses standard output. */
  readonly textStream: NodeJS.WriteStream;
  readonly events: EventsReporter | undefined;
  private readonly reporters: Reporter[];
  private readonly slowFrom: number;

  constructor(
    options: ReportOptions,
    private readonly folder: ResultsFolder,
  ) {
    const { reporterOptions } = options;
    const choices = choicesIn(options).filter(({ name }) => name !== 'events');
    const printsItself = ({ name, file }: Choice): boolean =>
      !file && !Object.hasOwn(FILE_REPORTERS, name);
    const owner =
      eventChoicesIn(options).find(printsItself) ??
      choices.find((choice) => printsItself(choice) && FOR_MACHINES.includes(choice.name));
    if (!owner && !choices.some(printsItself)) choices.unshift({ name: 'spec' });
    const written: Record<string, string> = {};
    this.textStream = owner ? process.stderr : process.stdout;
    // It may take long, and the others must be done before an interruption's time is up.
    choices.sort((a, b) => Number(a.name === 'html') - Number(b.name === 'html'));
    this.slowFrom = choices.filter(({ name }) => name !== 'html').length;
    this.reporters = choices.map((choice): Reporter => {
      const { name, file } = choice;
      const where = (path: string): string => `The ${name} report is in ${folder.display(path)}`;
      const own = Object.hasOwn(FILE_REPORTERS, name) && FILE_REPORTERS[name];
      if (own)
        return {
          async end(run) {
            const path = file ? resolve(file) : folder.nameForReport(own.file);
            const remark = await own.write(run, folder, path);
            written[name] = folder.display(path);
            return withRemark(where(path), remark);
          },
        };
      const Kind = findMochaReporter(name, [...Object.keys(FILE_REPORTERS), 'events']);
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
        end: (run) => reporter.end(run).then(() => where(folder.write(resolve(file), printed))),
      };
    });
    // It comes last, since its summary names the files of the others.
    this.events = wantsEvents(options) ? new EventsReporter(options, folder, written) : undefined;
    if (this.events) this.reporters.push(this.events);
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
    const endings = this.reporters.map((reporter) => async () => reporter.end(run));
    endings.splice(
      this.slowFrom,
      0,
      async () => saveChangedScreenshots(run, this.folder),
      () => this.saveShard(run),
      () => this.saveCoverage(run),
    );
    const problems: unknown[] = [];
    for (const end of endings)
      notes.push((await end().catch((error: unknown) => void problems.push(error))) ?? '');
    const text = notes
      .filter(Boolean)
      .map((note) => `  ${note}\n`)
      .join('');
    if (text) this.textStream.write(`${this.textStream === process.stderr ? '\n' : ''}${text}\n`);
    if (problems.length > 0) throw problems[0];
  }

  /** Shards may share a folder, so theirs is written by `merge`. */
  private async saveCoverage({
    coverage,
    shard,
    interrupted,
  }: RunResults): Promise<string | undefined> {
    if (!coverage || shard || interrupted) return undefined;
    const { writeCoverage } = await import('../../report/coverage/write-coverage.js');
    return writeCoverage(coverage, this.folder);
  }

  private async saveShard(run: RunResults): Promise<string | undefined> {
    if (!run.shard) return undefined;
    const file = `shard-${run.shard.index}-of-${run.shard.count}.json`;
    const note = `This shard's results, for \`specford merge\`, are in ${this.folder.display(file)}`;
    return withRemark(note, await writeShard(run, this.folder, file));
  }
}
