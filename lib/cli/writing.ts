import { UsageError } from '../base/usage-error';
import { parseLine } from '../formats/spec/spec-lines';
import { Mistake } from '../formats/spec/tree';
import { ResultsFolder } from '../report/results-folder';
import { envFileFor } from '../runner/find-files';
import type { Flags, Notice } from '../ipc/messages';
import { Scratch } from '../runner/services/scratch';
import { Session, type SessionOptions } from '../runner/runner';
import { ENV_FLAGS, TEST_FLAGS } from './flags';

const { wait, browser, sandbox, headed } = TEST_FLAGS;

/** What `record` and `repl` share. */
export const WRITING_FLAGS = {
  ...ENV_FLAGS,
  wait,
  'base-url': TEST_FLAGS['base-url'],
  browser,
  'browser-path': TEST_FLAGS['browser-path'],
  sandbox,
};
export const HEADED_FLAG = headed;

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
  options: Pick<SessionOptions, 'signal' | 'answerPrompt'>,
  observe?: (notice: Notice) => void,
): Promise<void> {
  const session = new Session({ ...options, flags: { ...flags, retries: 0 }, recordsSteps: false });
  const scratch = new Scratch();
  try {
    const envFile = envFileFor(flags.writing.file, config);
    await session.load([{ envFile, files: [] }], () => process.stdout);
    const audience = { aside: process.stdout, end() {} };
    const { results } = await session.run({ observe }, audience, new ResultsFolder(scratch.path));
    const error = results.find((result) => result.error)?.error;
    if (error && !options.signal.aborted) throw new UsageError(error.message);
  } finally {
    await session.close();
    scratch.remove();
  }
}
