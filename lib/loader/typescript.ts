import { pathToFileURL } from 'node:url';
import type * as TsNode from 'ts-node';
import type TS from 'typescript';
import { FileMistakes, type FileMistake } from '../base/files/mistakes';
import { splitInlineMap, withInlineMap } from './inline-map';
import { moduleTransformer } from './module-transformer';
import { loader } from './node-internals';

const services = new Map<string, TsNode.Service>();
let awaitsAtTopLevel = false;

function serviceFor(emitOptions: Record<string, unknown>): TsNode.Service {
  const key = JSON.stringify(emitOptions);
  const known = services.get(key);
  if (known) return known;
  const { prepareStackTrace } = Error;
  const { emit } = process;
  const { _resolveFilename } = loader;
  const service = (require('ts-node') as typeof TsNode).create({
    // Specford's own TypeScript, whichever one the project has or lacks.
    compiler: require.resolve('typescript'),
    skipProject: true,
    transpileOnly: true,
    compilerOptions: {
      ...emitOptions,
      target: 'es2022',
      module: 'commonjs',
      moduleResolution: 'node10',
      moduleDetection: 'force',
      esModuleInterop: true,
      allowJs: true,
    },
    transformers: {
      before: [
        moduleTransformer(require('typescript') as typeof TS, () => (awaitsAtTopLevel = true)),
      ],
    },
  });
  // ts-node installs stack mapping of its own, which knows nothing of cached output and
  // would stand in the stack of every import that fails.
  Object.assign(Error, { prepareStackTrace });
  Object.assign(process, { emit });
  Object.assign(loader, { _resolveFilename });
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
  awaitsAtTopLevel = false;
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
  const body = awaitsAtTopLevel ? `module.evaluation = (async () => {${code}\n})();` : code;
  const importer = code.includes('__specfordImport')
    ? '\nfunction __specfordImport(name) { return module.importModule(name); }'
    : '';
  return withInlineMap(body + importer, {
    ...map,
    sources: [pathToFileURL(file).href],
    sourcesContent: undefined,
  });
}
