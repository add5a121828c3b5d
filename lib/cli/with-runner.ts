import { currentWorkspace } from '../base/workspace';
import type { RunnerEvent } from '../runner/events';
import { openRunner, type Runner, type RunnerOptions } from '../runner/runner';
import { interruption } from './interruption';
import type { Reports } from './reporters/reports';

/** Shows a runner's events in the terminal. */
export class Printer {
  /** Takes what tests write to standard output. Without it, that is dropped. */
  stdout: NodeJS.WriteStream | undefined = process.stderr;
  private reports: Reports | undefined;
  private stopFollowingLive: (() => void) | undefined;

  constructor(private readonly runner: Runner) {}

  /** Results go to `reports` from now on. Without any, they are dropped, and so is standard output. */
  reportTo(reports: Reports | undefined): void {
    this.reports = reports;
    this.stdout = reports?.textStream;
    const events = reports?.events;
    this.stopFollowingLive?.();
    this.stopFollowingLive =
      events && this.runner.subscribe((event) => events.followLive(event), 'live');
  }

  print(event: RunnerEvent): void | Promise<void> {
    if (event.is === 'warning') process.stderr.write(`Warning: ${event.text}\n`);
    if (event.is === 'status') process.stderr.write(`${event.text}\n`);
    if (event.is === 'output')
      (event.stream === 'stdout' ? this.stdout : process.stderr)?.write(event.text);
    if (event.is === 'quit') interruption.begin('SIGINT');
    return this.reports?.follow(event);
  }
}

export type CommandRunnerOptions = Omit<RunnerOptions, 'cwd' | 'env' | 'signal'> &
  Partial<Pick<RunnerOptions, 'env'>>;

/** Gives `use` a runner for the working directory that prints to the terminal and ends on Ctrl-C. */
export async function withRunner<T>(
  { env = process.env, ...options }: CommandRunnerOptions,
  use: (runner: Runner, printer: Printer) => Promise<T>,
): Promise<T> {
  const runner = openRunner({
    ...options,
    ...currentWorkspace(),
    env,
    signal: interruption.signal,
  });
  const printer = new Printer(runner);
  runner.subscribe((event) => printer.print(event));
  try {
    return await use(runner, printer);
  } finally {
    await runner.close();
  }
}
