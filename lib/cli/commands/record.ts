import { lstatSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { displayPath } from '../../base/files/display-path';
import { UsageError } from '../../base/usage-error';
import { envFileFor, usualFolder } from '../../runner/find-files';
import { languageOf } from '../../formats/spec/write-file';
import { asText, toggle, valued } from '../../options/flag';
import { defineCommand } from '../command';
import { toFlags } from '../flags';
import { runSuite } from '../run-suite';
import { addressIn, hasScreen, runWriting, WRITING_FLAGS } from '../writing';

const USAGE = `specford record [address] [--out file]

Opens a window, and writes what you do there as a test. Then it plays that test.`;

const FLAGS = {
  out: valued('file', asText, {
    short: 'o',
    help: 'A .spec, .ts or .js file (default: features/recording.spec)',
  }),
  force: toggle('Replace that file if it is there'),
  ...WRITING_FLAGS,
};

const statOf = (file: string) => lstatSync(file, { throwIfNoEntry: false });

function fileFor(out: string | undefined, replaces = false): string {
  if (out === undefined) {
    for (let copy = 1; ; copy++) {
      const file = resolve(
        join(usualFolder(process.cwd()), `recording${copy > 1 ? `-${copy}` : ''}.spec`),
      );
      if (!statOf(file)) return file;
    }
  }
  languageOf(out);
  if (statOf(out)?.isDirectory())
    throw new UsageError(`--out takes a file, and ${out} is a folder.`);
  if (statOf(out) && !replaces)
    throw new UsageError(
      `${out} is there already. Name another file, or add --force to replace it.`,
    );
  return resolve(out);
}

export const record = defineCommand(USAGE, FLAGS, async ({ values, paths, signal }) => {
  const [address, file] = [addressIn(paths), fileFor(values.out, values.force)];
  if (!hasScreen())
    throw new UsageError(
      'specford record needs a screen, and DISPLAY is not set. specford repl needs none.',
    );
  const name = displayPath(file);
  let variables: Record<string, string> | undefined;
  const say = (text: string): void => void process.stderr.write(`${text}\n`);
  const sayWhatIsSaved = (): void => {
    say(variables ? `Saved ${name}.` : 'Nothing was recorded.');
    const names = Object.keys(variables ?? {});
    if (names.length > 0)
      say(
        `No password is in it. To run it, set the environment ${names.length > 1 ? 'variables' : 'variable'} ${names.join(', ')}.`,
      );
  };
  const flags = toFlags(values);
  const writing = { command: 'record', file, address } as const;
  // After a signal there is little time left.
  signal.addEventListener('abort', sayWhatIsSaved);
  await runWriting({ ...flags, headed: true, writing }, values.config, {
    recordingSaved: (saved) => (variables = saved),
  }).finally(() => {
    signal.removeEventListener('abort', sayWhatIsSaved);
    if (variables && !signal.aborted) sayWhatIsSaved();
  });
  if (signal.aborted) return 1;
  if (!variables) return (sayWhatIsSaved(), 1);
  say('Playing it in a fresh context.');
  const code = await runSuite({
    env: { ...process.env, ...variables },
    tests: [
      { envFile: envFileFor(process.cwd(), file, values.config), files: [realpathSync(file)] },
    ],
    flags: { ...flags, retries: 0 },
    report: { reporters: [], reporterOptions: {} },
  });
  if (!signal.aborted)
    say(code === 0 ? `${name} passes.` : `${name} does not pass as it was recorded.`);
  return code;
});
