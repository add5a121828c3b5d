import { pathToFileURL } from 'node:url';
import type * as TsNode from 'ts-node';
import type TS from 'typescript';
import { FileMistakes, type FileMistake } from '../base/files/mistakes';
import { splitInlineMap, withInlineMap } from './inline-map';
import { moduleTransformer, type Found } from './module-transformer';

const services = new Map<string, TsNode.Service>();
let found: Found;

function serviceFor(emitOptions: Record<string, unknown>): TsNode.Service {
  const key = JSON.stringify(emitOptions);
  const known = services.get(key);
  if (known) return known;
  const service = (require('ts-node') as typeof TsNode).create({
    // Specford's own TypeScript, whichever one the project has or lacks.
    compiler: require.resolve('typescript'),
    skipProject: true,
    transpileOnly: true,
    compilerOptions: {
      ...emitOptions,
      target: 'es2022',
      module: 'commonjs',
      moduleResolution: 'bundler',
      moduleDetection: 'force',
      esModuleInterop: true,
      allowJs: true,
    },
    transformers: {
      before: [moduleTransformer(require('typescript') as typeof TS, () => found)],
    },
  });
  services.set(key, service);
  return service;
}

export function toMistake(
  diagnostic: TS.Diagnostic,
  file = diagnostic.file?.fileName,
): FileMistake {
  const message = (require('typescript') as typeof TS).flattenDiagnosticMessageText(
    diagnostic.messageText,
    '\n  ',
  );
  const coded = `${message} (TS${diagnostic.code})`;
  if (!diagnostic.file || !file) return { message: coded };
  const { line, character } = diagnostic.file.getLineAndCharacterOfPosition(diagnostic.start ?? 0);
  const sourceLine = diagnostic.file.text.split('\n')[line];
  return { file, line: line + 1, column: character + 1, message: coded, sourceLine };
}

/**
 * Turns TypeScript, or JavaScript in an ES module, into CommonJS. With one module system for all of
 * a suite's files, any can import any other, and loading needs no extra thread.
 */
export function compileToCommonJs(
  source: string,
  file: string,
  emitOptions: Record<string, unknown>,
): string {
  // TypeScript would keep a .mts or .mjs file an ES module.
  const plainName = `${file}${/\.[cm]?ts$/.test(file) ? '.ts' : file.endsWith('.tsx') ? '.tsx' : '.js'}`;
  found = { awaitsAtTopLevel: false, imported: [] };
  let output: string;
  try {
    output = serviceFor(emitOptions).compile(source, plainName);
  } catch (error) {
    const { diagnostics } = error as Partial<TsNode.TSError>;
    if (!diagnostics) throw error;
    throw new FileMistakes(diagnostics.slice(0, 10).map((one) => toMistake(one, file)));
  }
  const { code, map } = splitInlineMap(output);
  // On the first line, which holds only "use strict", so that the map stays true.
  const imported = `module.imported = ${JSON.stringify(found.imported)};`;
  const noted = `"use strict";${imported}${code.replace(/^#!/, '//')}`;
  const body = found.awaitsAtTopLevel ? `module.evaluation = (async () => {${noted}\n})();` : noted;
  const importer = code.includes('__specfordImport')
    ? '\nfunction __specfordImport(name) { return module.importModule(name); }'
    : '';
  return withInlineMap(body + importer, {
    ...map,
    sources: [pathToFileURL(file).href],
    sourcesContent: undefined,
  });
}
