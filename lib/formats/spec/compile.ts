import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { GenMapping, addSegment, toEncodedMap } from '@jridgewell/gen-mapping';
import { readText } from '../../base/files/read-text';
import { FileMistakes } from '../../base/files/mistakes';
import { withInlineMap } from '../../loader/inline-map';
import { Fixtures, type FixtureLoader } from './fixtures';
import { Generator, type GeneratedLine } from './generate';
import { literal } from '../../base/text/literal';
import { parseSpec } from './parse';
import type { Diagnostic, Statement } from './tree';

const LARGEST_FILE = 10_000_000;

function requiredNames(statements: Statement[], names = new Set<string>()): Set<string> {
  for (const statement of statements) {
    if (statement.type === 'require') names.add(statement.name);
    if ('body' in statement) requiredNames(statement.body, names);
  }
  return names;
}

export function failWith(diagnostics: Diagnostic[], source: string, file: string): never {
  const lines = source.split('\n');
  throw new FileMistakes(
    diagnostics.map(({ line, column, message }) => ({
      file,
      line,
      column,
      message,
      sourceLine: lines[line - 1],
    })),
  );
}

/** The lines of the feature for a .spec file's text. Throws every mistake in it at once. */
export function generateFeature(
  source: string,
  file: string,
  loadFixture: FixtureLoader,
): GeneratedLine[] {
  const parsed = parseSpec(source);
  if ('diagnostics' in parsed) failWith(parsed.diagnostics, source, file);
  const generator = new Generator(
    new Fixtures(file, loadFixture, requiredNames(parsed.statements)),
  );
  const lines = generator.feature(basename(file).replace(/\.spec$/i, ''), parsed.statements);
  if (generator.diagnostics.length > 0) failWith(generator.diagnostics, source, file);
  return lines;
}

function readSpec(file: string): string {
  const { size } = statSync(file);
  if (size <= LARGEST_FILE) return readText(file);
  const message = `This file is over the limit of 10 MB (${size} bytes). Split it into several.`;
  throw new FileMistakes([{ file, message }]);
}

/** For people to read and keep. */
export function specToTypeScript(file: string, loadFixture: FixtureLoader): string {
  const lines = generateFeature(readSpec(file), file, loadFixture).map(({ code }) => code);
  return [
    `// Compiled from ${literal(basename(file))}.`,
    "import { feature } from 'specford';",
    '',
    ...lines,
    '',
  ].join('\n');
}

/** The same code for running, with a source map that leads back to the .spec lines. */
export function specToScript(file: string, loadFixture: FixtureLoader): string {
  const lines = generateFeature(readSpec(file), file, loadFixture);
  const map = new GenMapping();
  const url = pathToFileURL(file).href;
  for (const [index, { from }] of lines.entries())
    if (from) addSegment(map, index, 0, url, from.line - 1, from.column - 1);
  return withInlineMap(lines.map(({ code }) => code).join('\n'), toEncodedMap(map));
}
