import { basename } from 'node:path';
import type { Diagnostic as EditorDiagnostic, Range } from 'vscode-languageserver/node';
import { displayPath } from '../../base/files/display-path';
import { didYouMean } from '../../base/text/nearest';
import { Generator } from '../../formats/spec/code/generate';
import { Compilation, usedFile } from '../../formats/spec/compilation';
import type { Diagnostic, Position } from '../../formats/spec/tree';
import { warningsOf } from '../../formats/spec/warn-at';
import { definesFor } from '../names/defines';
import type { OpenFile } from '../project/open-file';
import { rangeOf, tokenAt } from '../ranges';

const [ERROR, WARNING] = [1, 2] as const;
/** More would not be read, and each costs the editor time. */
const MOST_DIAGNOSTICS = 500;

function compile({ file, env }: OpenFile): { mistakes: Diagnostic[]; warnings: Diagnostic[] } {
  // A file that has only just been made is not wrong yet.
  if (file.mistakes.length > 0 || file.statements.length === 0)
    return { mistakes: file.mistakes, warnings: [] };
  const compilation = new Compilation(file.path, env.surroundings);
  const warnings = warningsOf(() => {
    const source = compilation.takeIn(file.path, file.statements, file.fixtures);
    new Generator(compilation).feature('', source, file.statements);
  });
  return { mistakes: compilation.diagnostics, warnings };
}

/** Where the env file has not been run, the compiler takes any `do` on trust. Its text still shows most slips. */
function doubtfulCalls({ file, files, env }: OpenFile): Diagnostic[] {
  if (env.isKnown || file.mistakes.length > 0) return [];
  const defines = definesFor(file, files);
  const calls = file.names.filter(({ is, text }) => is === 'call' && !defines.has(text));
  const unknown = [...new Set(calls.map(({ text }) => text))].filter((text) => !env.mentions(text));
  return calls.flatMap(({ text, line, column }) => {
    if (!unknown.includes(text)) return [];
    const advice = didYouMean(text, [...defines.keys(), ...env.helperNames]);
    // The env file may import its helpers.
    if (!advice && env.mentions('helpers')) return [];
    const message = `There is no define called ${text}, and ${basename(env.file ?? '')} names no such helper.${advice || ' Is a use line missing?'}`;
    return { line, column, message };
  });
}

function rangeFor({ file }: OpenFile, { line, column }: Position): Range {
  const text = file.line(line);
  const { length } = tokenAt(text, column).trimEnd() || tokenAt(text, column);
  return length > 0
    ? rangeOf({ line, column }, length)
    : rangeOf({ line, column: Math.min(column, text.length + 1) }, 0);
}

/** A mistake in a file that is used shows at the `use` line that leads there. */
function inOwnFile({ file, files }: OpenFile, mistake: Diagnostic): Diagnostic {
  const { file: path = file.path, line, message } = mistake;
  if (path === file.path) return mistake;
  const leading = file.statements.find((statement) => {
    const used = statement.type === 'use' && files.get(usedFile(statement.path, file.path));
    return used && files.withUsed(used).some((one) => one.path === path);
  });
  return {
    line: leading?.line ?? 1,
    column: leading?.column ?? 1,
    message: `${displayPath(path)}:${line}: ${message}`,
  };
}

export function diagnosticsFor(open: OpenFile): EditorDiagnostic[] {
  const { mistakes, warnings } = compile(open);
  const { problem } = open.env;
  const unchecked = problem && {
    line: 1,
    column: 1,
    message: `Helpers and projects are not checked, since the env file did not load:\n${problem}`,
  };
  const isOwn = ({ file = open.file.path }: Diagnostic): boolean => file === open.file.path;
  const doubts = [
    ...warnings.filter(isOwn),
    ...doubtfulCalls(open),
    ...(unchecked ? [unchecked] : []),
  ];
  const convert = (severity: 1 | 2) => (given: Diagnostic) => {
    const { message, ...place } = inOwnFile(open, given);
    return { range: rangeFor(open, place), severity, source: 'specford', message };
  };
  const all = [
    ...mistakes.slice(0, MOST_DIAGNOSTICS).map(convert(ERROR)),
    ...doubts.slice(0, MOST_DIAGNOSTICS).map(convert(WARNING)),
  ];
  // A define's line warns again at each `do`.
  return [...new Map(all.map((one) => [JSON.stringify(one), one])).values()];
}
