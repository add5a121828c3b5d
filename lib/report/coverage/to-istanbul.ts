import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { AnyMap, encodedMap, type EncodedSourceMap } from '@jridgewell/trace-mapping';
import { parse, type Program } from 'acorn';
import { createCoverageMap, type CoverageMapData } from 'istanbul-lib-coverage';
import { displayPathFrom } from '../../base/files/display-path';
import { readText } from '../../base/files/read-text';
import { messageOf } from '../../base/message-of';
import type { CoveredScript } from '../../bridge/records';
import type { Coverage } from '../results';
import { SourceFiles } from './source-files';

/** Stands for each source that is not the project's. */
const ELSEWHERE = join(__dirname, 'elsewhere.js');

function syntaxOf(source: string): Program {
  try {
    return parse(source, { ecmaVersion: 'latest', sourceType: 'module' });
  } catch {
    return parse(source, { ecmaVersion: 'latest', sourceType: 'script' });
  }
}

/** The script's map, with the project's own files for its sources. Nothing if it has none of them. */
function ownMap(text: string, url: string, files: SourceFiles): EncodedSourceMap | undefined {
  // A map may begin with a line that keeps it from being run.
  const traced = new AnyMap(text.replace(/^\)\]\}.*/, ''), url);
  const found = traced.resolvedSources.map((source, index) =>
    files.find(source, traced.sourcesContent?.[index]),
  );
  if (!found.some(Boolean)) return undefined;
  return {
    ...encodedMap(traced),
    sourceRoot: undefined,
    sources: found.map((file) => pathToFileURL(file ?? ELSEWHERE).href),
    sourcesContent: found.map((file) => (file ? readText(file) : '')),
  };
}

async function convertScript(script: CoveredScript, files: SourceFiles): Promise<CoverageMapData> {
  const { url, source, map, functions } = script;
  if (source === undefined) throw new Error('its page had gone before it could be read');
  const sourceMap = map?.text === undefined ? undefined : ownMap(map.text, map.url, files);
  const file = sourceMap ? ELSEWHERE : files.find(url, source);
  if (map?.problem && !url.includes('/node_modules/'))
    throw new Error(`its source map could not be read: ${map.problem}`);
  // Without one of the project's files in its map, it is a library's.
  if (!file || (map && !sourceMap)) return {};
  const { convert } = await import('ast-v8-to-istanbul');
  const coverage = { url: pathToFileURL(file).href, functions };
  const { [ELSEWHERE]: _, ...own } = (await convert({
    code: source,
    ast: syntaxOf(source),
    sourceMap,
    coverage,
  })) as CoverageMapData;
  return own;
}

/** Istanbul's data for the files under `folders` that the scripts were made from, by their paths from `cwd`. */
export async function toIstanbul(
  scripts: CoveredScript[],
  { cwd, folders }: { cwd: string; folders: string[] },
  warn: (text: string) => void,
): Promise<Coverage> {
  const files = new SourceFiles(folders);
  const all = createCoverageMap();
  for (const script of scripts) {
    await convertScript(script, files).then(
      (data) => all.merge(data),
      (error: unknown) => warn(`--coverage leaves out ${script.url}: ${messageOf(error)}.`),
    );
  }
  return Object.fromEntries(
    all.files().map((file) => {
      const path = displayPathFrom(cwd, file);
      const { statementMap, fnMap, branchMap, s, f, b } = all.fileCoverageFor(file);
      return [path, { path, statementMap, fnMap, branchMap, s, f, b }];
    }),
  );
}
