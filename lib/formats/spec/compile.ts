import { basename } from 'node:path';
import { GenMapping, addSegment, toEncodedMap } from '@jridgewell/gen-mapping';
import { literal } from '../../base/text/literal';
import { sourceUrls, withInlineMap } from '../../loader/inline-map';
import { Generator } from './code/generate';
import type { GeneratedLine } from './code/lines';
import { Compilation, readSpec, type Surroundings } from './compilation';

/** The lines of the feature for a .spec file's text, or none for a file of defines. Throws every mistake at once. */
export function generateFeature(
  text: string,
  file: string,
  surroundings: Surroundings,
): GeneratedLine[] {
  const compilation = new Compilation(file, surroundings);
  const opened = compilation.open(file, text);
  const title = basename(file).replace(/\.spec$/i, '');
  const lines = opened
    ? new Generator(compilation).feature(title, opened.source, opened.statements)
    : [];
  compilation.throwMistakes(text);
  return lines;
}

/** For people to read and keep. Gives nothing for a file of defines, which are written out wherever they are run. */
export function specToTypeScript(file: string, surroundings: Surroundings): string | undefined {
  const lines = generateFeature(readSpec(file), file, surroundings).map(({ code }) => code);
  if (lines.length === 0) return undefined;
  return [
    `// Compiled from ${literal(basename(file))}.`,
    "import { feature } from 'specford';",
    '',
    ...lines,
    '',
  ].join('\n');
}

/** The same code for running, with a source map that leads back to the .spec lines. */
export function specToScript(file: string, surroundings: Surroundings): string {
  const lines = generateFeature(readSpec(file), file, surroundings);
  const map = new GenMapping();
  const urlOf = sourceUrls();
  for (const [index, { from }] of lines.entries())
    if (from) addSegment(map, index, 0, urlOf(from.file ?? file), from.line - 1, from.column - 1);
  return withInlineMap(lines.map(({ code }) => code).join('\n'), toEncodedMap(map));
}
