import { join } from 'node:path';
import type TS from 'typescript';
import { readText } from '../base/files/read-text';
import { FileMistakes, type FileMistake } from '../base/files/mistakes';
import { TYPESCRIPT_EXTENSIONS, hasExtension } from './extensions';
import { projectSettingsFor } from './tsconfig';
import { OWN_TYPES, supplyTypes } from './supplied-types';
import { checkedProject } from './typecheck-options';
import { toMistake } from './typescript';

/** TypeScript that has been taken out of a file of another kind. */
export interface Embedded {
  file: string;
  code: string;
  /** Where a row and a column of the code, from 0, are in the file. Nothing for code that is not the user's. */
  placeOf(row: number, column: number): { line: number; column: number } | undefined;
}

/** TypeScript 6 refuses `module Name {}`, which still runs. */
const MODULE_FOR_NAMESPACE = 1540;

/** Throws the type errors in these files and in what they import. */
export function typecheck(
  files: string[],
  embedded: Embedded[],
  warn: (text: string) => void,
): void {
  const ts = require('typescript') as typeof TS;
  const ownTypes = join(OWN_TYPES, 'index.d.ts');
  const virtual = new Map(embedded.map((one) => [`${one.file}.ts`.replaceAll('\\', '/'), one]));
  const typed = [
    ...files.filter((file) => hasExtension(file, TYPESCRIPT_EXTENSIONS)),
    ...virtual.keys(),
  ];
  const mistakes: FileMistake[] = [];
  for (const tsconfig of new Set(typed.map((file) => projectSettingsFor(file).file))) {
    const { options, ambient, warnings } = checkedProject(ts, tsconfig);
    warnings.forEach(warn);
    const host = ts.createCompilerHost(options);
    host.readFile = (name) =>
      virtual.get(name)?.code ?? (ts.sys.fileExists(name) ? readText(name) : undefined);
    supplyTypes(ts, host, options);
    const roots = typed.filter((file) => projectSettingsFor(file).file === tsconfig);
    const types = ts.resolveModuleName('specford', roots[0] as string, options, host).resolvedModule
      ?.resolvedFileName;
    const program = ts.createProgram([types ?? ownTypes, ...ambient, ...roots], options, host);
    for (const diagnostic of [
      ...program.getSyntacticDiagnostics(),
      ...program.getSemanticDiagnostics(),
    ]) {
      if (diagnostic.code === MODULE_FOR_NAMESPACE) continue;
      const source = virtual.get(diagnostic.file?.fileName ?? '');
      if (!source || !diagnostic.file) {
        mistakes.push(toMistake(diagnostic));
        continue;
      }
      const { line, character } = diagnostic.file.getLineAndCharacterOfPosition(
        diagnostic.start ?? 0,
      );
      const place = source.placeOf(line, character);
      // Set-up is repeated in each test, not all of which use all of it.
      if (!place || diagnostic.reportsUnnecessary) continue;
      const { message } = toMistake({ ...diagnostic, file: undefined });
      const sourceLine = readText(source.file).split('\n')[place.line - 1];
      mistakes.push({ file: source.file, ...place, message, sourceLine });
    }
  }
  if (mistakes.length > 0) throw new FileMistakes(mistakes);
}
