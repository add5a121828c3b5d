// ESLint rules that keep lib/ readable: small import circles, and small folders.
import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import ts from 'typescript';
import { inLib } from './layer-rule.mjs';

const LARGEST_CIRCLE = 5;
const LARGEST_FOLDER = 22;

const importsIn = (file, text) =>
  ts
    .preProcessFile(text, true, true)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => `${resolve(dirname(file), fileName.replace(/\.js$/, ''))}.ts`)
    .filter((path) => existsSync(path));

const cache = new Map();

function importsOnDisk(file) {
  const { mtimeMs } = statSync(file);
  if (cache.get(file)?.mtimeMs !== mtimeMs)
    cache.set(file, { mtimeMs, imports: importsIn(file, readFileSync(file, 'utf8')) });
  return cache.get(file).imports;
}

function reachedFrom(start, next) {
  const reached = new Set([start]);
  for (const file of reached) for (const other of next(file)) reached.add(other);
  return [...reached];
}

/** The files that `file` leads to and that lead back to it, through types too. */
function circleOf(file, text) {
  const graph = new Map();
  reachedFrom(file, (from) => {
    graph.set(from, from === file ? importsIn(file, text) : importsOnDisk(from));
    return graph.get(from);
  });
  return reachedFrom(file, (to) =>
    [...graph.keys()].filter((from) => graph.get(from).includes(to)),
  );
}

const wholeFileRule = (problemOf) => ({
  meta: { type: 'problem', schema: [] },
  create: (context) => ({
    Program(node) {
      const message = problemOf(context.filename, context.sourceCode.text);
      if (message) context.report({ node, message });
    },
  }),
});

export const circles = wholeFileRule((file, text) => {
  const circle = circleOf(file, text).map(inLib).sort();
  return (
    circle.length > LARGEST_CIRCLE &&
    `${circle.length} files import each other, and at most ${LARGEST_CIRCLE} may: ${circle.join(', ')}.`
  );
});

export const folders = wholeFileRule((file) => {
  const { length } = readdirSync(dirname(file)).filter((name) => name.endsWith('.ts'));
  return (
    length > LARGEST_FOLDER &&
    `${inLib(dirname(file))} has ${length} files, and at most ${LARGEST_FOLDER} can be read at a glance.`
  );
});
