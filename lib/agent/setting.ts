import type { Workspace } from '../base/workspace';
import type { Flags } from '../ipc/job';
import { openRunner, type Runner, type RunnerOptions } from '../runner/runner';

/** What `specford mcp` was started with. */
export interface Setting extends Workspace {
  flags: Flags;
  /** The env file, if it is not to be the nearest. */
  config?: string;
  /** Where evidence goes. */
  results: string;
  signal: AbortSignal;
  /** Takes what tests and apps print, which is for a person and not for the agent. */
  log(text: string): void;
}

/** A runner that prints to the log. Its warnings gather in `warnings`. */
export function openLoggingRunner(
  { cwd, env, signal, flags, log }: Setting,
  options: Pick<RunnerOptions, 'tests' | 'flags' | 'answers'>,
  warnings: string[],
): Runner {
  const runner = openRunner({
    ...options,
    cwd,
    env,
    signal,
    flags: { ...flags, ...options.flags },
  });
  runner.subscribe((event) => {
    if (event.is === 'warning') warnings.push(`Warning: ${event.text}`);
    if (event.is === 'output' && event.text.startsWith('Warning: '))
      warnings.push(event.text.trim());
    if ('text' in event) log(event.is === 'output' ? event.text : `${event.text}\n`);
  }, 'live');
  return runner;
}
