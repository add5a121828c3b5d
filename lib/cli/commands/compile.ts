import { existsSync, readFileSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { displayPath } from '../../base/files/display-path';
import { messageOf } from '../../base/message-of';
import { UsageError } from '../../base/usage-error';
import { writeAtomically } from '../../base/files/write-atomically';
import { hasExtension } from '../../loader/extensions';
import { Modules } from '../../loader/modules';
import { specToTypeScript } from '../../formats/spec/compile';
import { expand } from '../../runner/find-files';
import { asText, valued } from '../../options/flag';
import { defineCommand } from '../command';

/** Only the env file knows the helpers and the projects, and only a worker loads that. */
async function checkAgainstEnv(paths: string[]): Promise<void> {
  const { withRunner } = await import('../with-runner.js');
  await withRunner({ tests: { paths }, flags: { loadsOnly: true } }, (runner) => runner.load());
}

export const compile = defineCommand(
  'specford compile <files> [--out dir]\n\nWrites the TypeScript feature that each .spec file stands for.',
  {
    out: valued('dir', asText, {
      short: 'o',
      help: 'Write files there, in place of standard output',
    }),
  },
  async ({ values: { out }, paths }) => {
    const specs = paths
      .map((path) => expand(process.cwd(), path))
      .flatMap(({ folder, files }) =>
        files
          .filter((file) => hasExtension(file, ['.spec']))
          .map((file) => ({ file, name: relative(folder, file) })),
      );
    if (specs.length === 0) throw new UsageError('specford compile needs at least one .spec file.');
    const modules = new Modules({ provided: {}, onPackage: () => {} });
    const problems: string[] = [];
    const outputs = new Map<string, string>();
    const onTrust = new Set<string>();
    for (const { file, name } of specs) {
      const target = out
        ? resolve(
            join(out, (name.startsWith('..') ? basename(file) : name).replace(/\.spec$/i, '.ts')),
          )
        : file;
      try {
        if (out && outputs.has(target))
          throw new UsageError(
            `${displayPath(file)}: Another file compiles to ${displayPath(target)} too.`,
          );
        if (
          out &&
          existsSync(target) &&
          !readFileSync(target, 'utf8').startsWith('// Compiled from ')
        ) {
          throw new UsageError(
            `${displayPath(target)} was not written by specford compile, so it is left alone.`,
          );
        }
        const code = specToTypeScript(file, {
          loadFixture: (fixture) => modules.require(fixture, file).exports,
          onTrust: () => onTrust.add(file),
        });
        if (code) outputs.set(target, code);
      } catch (error) {
        problems.push(messageOf(error));
      }
    }
    // A file that others use would be reported with each of them.
    if (problems.length > 0) throw new UsageError([...new Set(problems)].join('\n'));
    if (onTrust.size > 0) await checkAgainstEnv([...onTrust]);
    if (!out) {
      // One import serves them all, so that the output is still one valid file.
      const [first = '', ...others] = outputs.values();
      process.stdout.write(
        [first, ...others.map((code) => code.replace(/^import .*\n/m, ''))].join('\n'),
      );
      return 0;
    }
    for (const [target, code] of outputs) {
      writeAtomically(target, code);
      process.stdout.write(`${displayPath(target)}\n`);
    }
    return 0;
  },
);
