import { pathToFileURL } from 'node:url';

import { FileMistakes } from '../base/files/mistakes';
import { splitInlineMap, withInlineMap } from './inline-map';
import { isEsModule } from './javascript';
import { compileToCommonJs } from './typescript';

export interface CoffeeScript {
  compile(source: string, options: object): { js: string; v3SourceMap: string };
}

export function loadCoffeeScript(): CoffeeScript {
  // Loading it can replace the way that stacks are printed, and with that their source maps.
  const { prepareStackTrace } = Error;
  const compiler = require('coffeescript/lib/coffeescript/coffeescript') as CoffeeScript;
  Error.prepareStackTrace = prepareStackTrace;
  return compiler;
}

export function compileCoffeeScript(source: string, file: string): string {
  let js: string;
  let v3SourceMap: string;
  try {
    const literate = file.endsWith('.litcoffee');
    ({ js, v3SourceMap } = loadCoffeeScript().compile(source, {
      filename: file,
      bare: true,
      sourceMap: true,
      literate,
    }));
  } catch (error) {
    const { location, message } = error as Error & {
      location?: { first_line: number; first_column: number };
    };
    if (!location) throw error;
    const place = { file, line: location.first_line + 1, column: location.first_column + 1 };
    const sourceLine = source.split('\n')[location.first_line];
    throw new FileMistakes([{ ...place, message, sourceLine }]);
  }
  const map = {
    ...(JSON.parse(v3SourceMap) as object),
    sources: [pathToFileURL(file).href],
    sourcesContent: undefined,
  };
  if (!isEsModule(js)) return withInlineMap(js, map);
  // The package's own declarations do not parse as CommonJS.
  const remapping = require('@jridgewell/remapping') as (
    maps: string[],
    load: () => null,
    bare: boolean,
  ) => object;
  const plain = splitInlineMap(compileToCommonJs(js, file, {}));
  return withInlineMap(
    plain.code,
    remapping([JSON.stringify(plain.map), JSON.stringify(map)], () => null, true),
  );
}
