import { compileFunction } from 'node:vm';
import { addSegment, GenMapping, toEncodedMap } from '@jridgewell/gen-mapping';
import { eachMapping, TraceMap } from '@jridgewell/trace-mapping';
import { FileMistakes } from '../../base/files/mistakes';
import { readText } from '../../base/files/read-text';
import { subjectOf } from '../../dsl/calls/subject';
import type { Context, FeatureUsers } from '../../dsl/context';
import { cached } from '../../loader/compile-cache';
import { sourceUrls, splitInlineMap, withInlineMap } from '../../loader/inline-map';
import type { Modules } from '../../loader/modules';
import { projectSettingsFor } from '../../loader/tsconfig';
import type { Embedded } from '../../loader/typecheck';
import { compileToCommonJs } from '../../loader/typescript';
import { UNREAD } from '../spec/fixtures';
import type { FilePosition } from '../spec/tree';
import { surroundingsOf } from '../surroundings';
import { generateFeatures } from './generate';
import type { Line } from './piece';

const placeOf = (line: Line | undefined, column: number): FilePosition | undefined =>
  line?.from && { ...line.from, column: line.from.column + (line.isVerbatim ? column : 0) };

/** `as bob` means the bob that this test's code has made, if it has. */
function usersOf(context: Context): (name: string) => Context {
  const { contexts } = subjectOf(context.browser).tab.user.owner as FeatureUsers;
  const earlier = contexts.length;
  return (name) =>
    contexts.slice(earlier).findLast((one) => one.name.toLowerCase() === name.toLowerCase()) ??
    context.newContext(name);
}

/** CommonJS, with a source map that leads back to the document. */
function compile(lines: Line[], file: string, emitOptions: Record<string, unknown>): string {
  const typed = lines.map((line) => line.code).join('\n');
  const { code, map } = splitInlineMap(compileToCommonJs(typed, `${file}.ts`, emitOptions));
  const [result, urlOf] = [new GenMapping(), sourceUrls()];
  const firstPlaces = new Map<number, FilePosition>();
  eachMapping(
    new TraceMap(JSON.stringify(map)),
    ({ generatedLine, generatedColumn, originalLine, originalColumn }) => {
      const place = placeOf(lines[(originalLine ?? 0) - 1], originalColumn ?? 0);
      if (!place) return;
      const url = urlOf(place.file ?? file);
      addSegment(result, generatedLine - 1, generatedColumn, url, place.line - 1, place.column - 1);
      if (!firstPlaces.has(generatedLine)) firstPlaces.set(generatedLine, place);
    },
  );
  try {
    compileFunction(code, [], { filename: 'blocks' });
  } catch (error) {
    // Such as a name that is declared twice, which only the engine sees.
    const { stack = '', message } = error as Error;
    const place = firstPlaces.get(Number(/^blocks:(\d+)/.exec(stack)?.[1])) ?? {
      line: 1,
      column: 1,
    };
    const sourceLine = readText(place.file ?? file).split('\n')[place.line - 1];
    throw new FileMistakes([{ file, ...place, message, sourceLine }]);
  }
  return withInlineMap(code, toEncodedMap(result));
}

/** Runs a `.feature.md` file, which defines its features. */
export function loadMarkdownFile(file: string, modules: Modules): void {
  modules.noteDependency(file);
  const lines = generateFeatures(file, surroundingsOf(file, modules));
  const { emitOptions } = projectSettingsFor(file);
  modules.run(
    file,
    cached([file, lines, emitOptions], () => compile(lines, file, emitOptions)),
    { usersOf },
  );
}

/** The document as the type checker is to see it. Only its `ts` blocks can have errors. */
export function embeddedIn(file: string): Embedded {
  const lines = generateFeatures(file, { loadFixture: () => UNREAD }, true);
  return {
    file,
    code: lines.map(({ code }) => code).join('\n'),
    placeOf: (row, column) => (lines[row]?.isTyped ? placeOf(lines[row], column) : undefined),
  };
}
