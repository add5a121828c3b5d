import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { displayPath } from '../../base/files/display-path';
import { FileMistakes, type FileMistake } from '../../base/files/mistakes';
import { readForRewriting } from '../../base/files/read-text';
import { writeAtomically } from '../../base/files/write-atomically';
import { messageOf } from '../../base/message-of';
import { countOf } from '../../base/text/count-of';
import { UsageError } from '../../base/usage-error';
import { assertSpecSize } from '../../formats/spec/compilation';
import { formatSpec } from '../../formats/spec/formatting/format';
import { hasExtension } from '../../loader/extensions';
import { toggle } from '../../options/flag';
import { expand } from '../../runner/find-files';
import { defineCommand } from '../command';
import { toTestPaths } from '../flags';

const USAGE = `specford format [paths or globs] [--check]

Sets the indents, blank lines and tables of .spec files. It keeps comments, line ends and meaning.`;

/** Gives the file's new bytes, or nothing if it is to stay as it is. */
function reformat(file: string): Buffer | undefined {
  assertSpecSize(file);
  const { text, encode } = readForRewriting(file);
  const formatted = formatSpec(text);
  if (typeof formatted === 'string') return formatted === text ? undefined : encode(formatted);
  const lines = text.split(/\r\n?|\n/);
  throw new FileMistakes(
    formatted.map((mistake) => ({ ...mistake, file, sourceLine: lines[mistake.line - 1] })),
  );
}

export const format = defineCommand(
  USAGE,
  { check: toggle('Write nothing: list the files that would change, and exit with 1') },
  ({ values: { check }, paths, rest }) => {
    const given = toTestPaths([...paths, ...rest], {}).paths;
    const found = given.flatMap((path) => expand(process.cwd(), path).files);
    const files = new Set(
      found.filter((file) => hasExtension(file, ['.spec'])).map((file) => realpathSync(file)),
    );
    if (files.size === 0) throw new UsageError(`There is no .spec file in ${given.join(', ')}.`);
    const mistakes: FileMistake[] = [];
    let changed = 0;
    for (const file of files) {
      try {
        const content = reformat(file);
        if (!content) continue;
        if (!check) {
          accessSync(file, constants.W_OK);
          writeAtomically(file, content, statSync(file).mode);
        }
        process.stdout.write(`${displayPath(file)}\n`);
        changed++;
      } catch (error) {
        mistakes.push(
          ...(error instanceof FileMistakes
            ? error.mistakes
            : [{ file, message: messageOf(error) }]),
        );
      }
    }
    if (mistakes.length > 0) throw new FileMistakes(mistakes);
    const verb = check ? 'would change' : 'changed';
    process.stderr.write(`${changed} of ${countOf(files.size, 'file')} ${verb}.\n`);
    return check && changed > 0 ? 1 : 0;
  },
);
