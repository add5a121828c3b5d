import * as vscode from 'vscode';
import type { EndEvent, EventTest, FailureEvent, RunEvent } from '../../../lib/public/run-events';
import { errorMessages, failureMessages } from './messages';
import type { Ending, Project } from './project';
import type { RunFolder } from './replays';
import type { TestTree } from './test-tree';

/** An item's results so far, one for each project. */
interface Tally {
  awaited: number;
  duration: number;
  states: Set<EndEvent['state']>;
}

/** Shows the events of one run in the Testing view. */
export class RunFollower {
  private readonly tests = new Map<string, EventTest>();
  private readonly failures = new Map<string, FailureEvent>();
  private readonly tallies = new Map<vscode.TestItem, Tally>();
  private errors: vscode.TestMessage[] = [];
  private hasShownFailure = false;

  constructor(
    private readonly run: vscode.TestRun,
    private readonly tree: TestTree,
    private readonly project: Project,
    private readonly folder: RunFolder,
  ) {}

  follow(event: RunEvent): void {
    const { run, tree } = this;
    if (event.type === 'plan') for (const test of event.tests) run.enqueued(this.expect(test));
    if (event.type === 'start') {
      const item = this.tests.has(event.test.id)
        ? tree.itemFor(event.test)
        : this.expect(event.test);
      if (event.test.kind === 'test' && !this.tallies.get(item)?.states.has('failed'))
        run.started(item);
    }
    if (event.type === 'failure') this.failures.set(event.id, event);
    if (event.type === 'end') this.conclude(event);
    if (event.type === 'error') this.errors = errorMessages(event, this.project);
  }

  /** A run that has ended badly must show that, even if no test has failed. */
  end({ code, text }: Ending, items: vscode.TestItem[]): void {
    const isExplained = this.hasShownFailure && this.errors.length === 0;
    if (code === 0 || isExplained || this.run.token.isCancellationRequested) return;
    const fallback = new vscode.TestMessage(
      text.trim() || `Specford ended with exit code ${code}.`,
    );
    for (const item of items)
      this.run.errored(item, this.errors.length > 0 ? this.errors : fallback);
  }

  private expect(test: EventTest): vscode.TestItem {
    const item = this.tree.itemFor(test);
    const tally = this.tallies.get(item) ?? { awaited: 0, duration: 0, states: new Set() };
    this.tests.set(test.id, test);
    this.tallies.set(item, tally);
    if (test.kind === 'test') tally.awaited++;
    return item;
  }

  /** An item has passed only once it has ended in every project, and failed in none. */
  private conclude({ id, state, duration }: EndEvent): void {
    const { run, project } = this;
    const test = this.tests.get(id) as EventTest;
    const item = this.tree.itemFor(test);
    const tally = this.tallies.get(item) as Tally;
    const failure = this.failures.get(id);
    tally.states.add(state);
    tally.duration += duration;
    tally.awaited--;
    if (failure) {
      const lead =
        (test.project ? `[${test.project}] ` : '') +
        (test.kind === 'hook' ? `${test.title}: ` : '');
      const messages = failureMessages(failure, {
        project,
        file: test.file,
        lead,
        replay: this.folder.linkTo(id),
      });
      run.failed(item, messages, tally.duration);
      this.hasShownFailure = true;
    }
    if (tally.awaited > 0 || tally.states.has('failed')) return;
    if (tally.states.has('passed')) run.passed(item, tally.duration);
    else run.skipped(item);
  }
}
