import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { applyEdits, modify } from 'jsonc-parser';
import type TS from 'typescript';
import { displayPath } from '../../base/files/display-path';
import { readText } from '../../base/files/read-text';

/** One of the project's own tsconfigs, as TypeScript reads it. */
export interface OwnTsconfig {
  path: string;
  options: TS.CompilerOptions;
  files: string[];
  /** As written, or as inherited. */
  exclude: string[] | undefined;
  /** Set where it is broken, or extends a file that is not there, so that its files are not known. */
  isIncomplete: boolean;
  references: string[];
}

/** TypeScript's "No inputs were found" and "The files list is empty". */
const EMPTY = [18002, 18003];

export const pathFrom = (file: string, target: string): string =>
  relative(dirname(file), target).replaceAll(sep, '/') || '.';

function read(path: string): OwnTsconfig {
  const ts = require('typescript') as typeof TS;
  const { config, error } = ts.readConfigFile(path, readText) as { config: object; error?: object };
  const parsed = ts.parseJsonConfigFileContent(config, ts.sys, dirname(path), undefined, path);
  const isAboutAnOption = ({ code }: TS.Diagnostic): boolean =>
    [5023, 5024, 5025, 6046].includes(code);
  return {
    path,
    options: parsed.options,
    files: parsed.fileNames.map((file) => resolve(file)),
    exclude: (parsed.raw as { exclude?: string[] }).exclude,
    isIncomplete:
      !!error || parsed.errors.some((one) => !EMPTY.includes(one.code) && !isAboutAnOption(one)),
    references: (parsed.projectReferences ?? []).map((one) =>
      resolve(ts.resolveProjectReferencePath(one)),
    ),
  };
}

/** Those in each folder from `packageRoot` down to `home`, the plainest names first. */
export function ownTsconfigs(packageRoot: string, home: string): OwnTsconfig[] {
  const names = existsSync(home) ? readdirSync(home) : [];
  const own = names
    .filter((name) => /^[tj]sconfig(\..+)?\.json$/.test(name))
    .sort((a, b) => a.length - b.length || b.localeCompare(a))
    .map((name) => read(join(home, name)));
  const isTop = home === packageRoot || dirname(home) === home;
  return [...(isTop ? [] : ownTsconfigs(packageRoot, dirname(home))), ...own];
}

/** The nearest tsconfig or, if that only refers to others, the one of those with the most source. */
export function appTsconfig(all: OwnTsconfig[]): OwnTsconfig | undefined {
  const nearest = all.find(({ path }) => dirname(path) === dirname(all.at(-1)?.path ?? ''));
  if (!nearest || nearest.files.length > 0) return nearest;
  const weight = ({ files, options }: OwnTsconfig): number =>
    files.length + (options.paths ? 1e6 : 0);
  const referred = nearest.references.filter((path) => existsSync(path)).map(read);
  return referred.sort((a, b) => weight(b) - weight(a))[0] ?? nearest;
}

/** For editors and --typecheck. Running needs none. */
export function starterTsconfig(
  file: string,
  include: string[],
  packageRoot: string,
  app?: OwnTsconfig,
): string {
  const types = (app?.options.types ?? []).filter(
    (name) => !/jest|vitest|mocha|jasmine|cypress/.test(name),
  );
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    module: 'preserve',
    noEmit: true,
    skipLibCheck: true,
    types: ['specford', ...types],
    // What suits the app's build would not suit its tests.
    ...(app && {
      moduleResolution: 'bundler',
      lib: ['esnext', 'dom', 'dom.iterable'],
      rootDir: pathFrom(file, packageRoot),
      ...(app.options.composite && { composite: false }),
      ...(app.options.emitDeclarationOnly && { emitDeclarationOnly: false }),
      ...((app.options.incremental || app.options.tsBuildInfoFile) && {
        incremental: false,
        tsBuildInfoFile: null,
      }),
      ...(app.options.noUnusedParameters && { noUnusedParameters: false }),
    }),
  };
  const inherited = app && {
    extends: pathFrom(file, app.path).replace(/^(?!\.\.\/)/, './'),
    files: [],
    exclude: [],
  };
  const placement = { ...inherited, include: include.map((path) => pathFrom(file, path)) };
  return `${JSON.stringify({ ...placement, compilerOptions }, null, 2)}\n`;
}

/** Has a tsconfig exclude those of `paths` that have joined its files. Gives a line that says so. */
export function keepOutOfBuild(before: OwnTsconfig, paths: string[]): string | undefined {
  const { path } = before;
  const { files, exclude, options, isIncomplete } = read(path);
  const isIn = (list: string[], one: string): boolean =>
    list.some((file) => file === one || file.startsWith(one + sep));
  const joined = paths.filter((one) => isIn(files, one) && !isIn(before.files, one));
  if (joined.length === 0 || before.files.length === 0 || isIncomplete) return undefined;
  const added = joined.map((one) => pathFrom(path, one));
  const bytes = readFileSync(path);
  const text = bytes.toString();
  if (text.includes('\0') || !bytes.equals(Buffer.from(text)))
    return `Add ${added.join(' and ')} to "exclude" in ${displayPath(path)}, or its build will take them in.`;
  // An exclude replaces what TypeScript leaves out by itself.
  const outputs = [options.outDir, options.declarationDir].flatMap((one) =>
    one ? pathFrom(path, one) : [],
  );
  const kept = exclude ?? ['node_modules', ...outputs];
  const [mark, json] = text.startsWith('\uFEFF') ? ['\uFEFF', text.slice(1)] : ['', text];
  const indent = /^[ \t]+(?=")/m.exec(json)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: indent[0] === ' ', tabSize: indent.length };
  const edits = modify(json, ['exclude'], [...kept, ...added], { formattingOptions });
  writeFileSync(path, mark + applyEdits(json, edits));
  return `changed ${displayPath(path)}: its build leaves out ${added.join(' and ')}`;
}
