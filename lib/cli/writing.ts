import { UsageError } from '../base/usage-error';
import { parseLine } from '../formats/spec/spec-lines';
import { Mistake } from '../formats/spec/tree';
import type { Flags } from '../ipc/job';
import { flagsFor } from '../options/run-options';
import { envFileFor } from '../runner/find-files';
import type { Answers } from '../runner/runner-context';
import { ENV_FLAGS } from './flags';
import { withRunner } from './with-runner';

/** What `record` and `repl` share. */
export const WRITING_FLAGS = {
  ...ENV_FLAGS,
  ...flagsFor('wait', 'baseUrl', 'browser', 'browserPath', 'sandbox'),
};

export const hasScreen = (): boolean =>
  process.platform !== 'linux' || !!(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** An address as a `visit` line takes it. */
export function addressIn([given, ...others]: string[]): string | undefined {
  if (others.length > 0) throw new UsageError('Give one address. See --help.');
  if (given === undefined) return undefined;
  try {
    const statement = parseLine(`visit ${given.replace(/\s/g, encodeURIComponent)}:`);
    const address = statement.type === 'visit' ? statement.address : '';
    if (!URL.parse(address)?.password) return address;
  } catch (error) {
    if (error instanceof Mistake) throw new UsageError(`${given}: ${error.message}`);
    throw error;
  }
  throw new UsageError('This address holds a password. Give it as config.httpCredentials.');
}

/** Runs the one test that `flags.writing` defines, and throws its failure. */
export async function runWriting(
  flags: Flags & Required<Pick<Flags, 'writing'>>,
  config: string | undefined,
  answers: Answers,
): Promise<void> {
  const tests = [{ envFile: envFileFor(process.cwd(), flags.writing.file, config), files: [] }];
  await withRunner({ tests, answers, flags: { ...flags, retries: 0 } }, async (runner, printer) => {
    printer.stdout = process.stdout;
    const { results, interrupted } = await runner.run();
    const error = results.find((result) => result.error)?.error;
    if (error && !interrupted) throw new UsageError(error.message);
  });
}
