import { distance } from 'fastest-levenshtein';
import type { Diagnostic, TextEdit } from 'vscode-languageserver/node';
import type { Position } from '../../formats/spec/tree';
import { writeUsedPath } from '../../formats/spec/write-file';
import { quoted } from '../../formats/spec/write-target';
import type { OpenFile } from '../project/open-file';
import { placeOf, rangeOf, tokenAt } from '../ranges';

export interface QuickFix {
  title: string;
  edit: TextEdit;
}

const replacing = (title: string, at: Position, length: number, newText: string): QuickFix => ({
  title,
  edit: { range: rangeOf(at, length), newText },
});

/** The slip may be one key of `Bob.login.pasword`, or one word in quotes. */
function useGuess(
  token: string,
  { line, column }: Position,
  guess: string,
  message: string,
): QuickFix[] {
  const isNamed = (word: string): number => Number(message.includes(`"${word}"`));
  const [slip] = Array.from(token.matchAll(/[^\s.'"+:,]+/g))
    .filter(([word]) => word !== guess)
    .sort(([a], [b]) => isNamed(b) - isNamed(a) || distance(a, guess) - distance(b, guess));
  if (!slip) return [];
  return [
    replacing(`Change to ${guess}`, { line, column: column + slip.index }, slip[0].length, guess),
  ];
}

/** Before a comment, which needs a space in front of it. */
function endOfWords(text: string): number {
  const words = /^(?:'(?:\\.|[^'\\])*'|(?!\s+(?:--|\/\/)).)*/.exec(text)?.[0] ?? text;
  return words.trimEnd().length + 1;
}

function addUse({ file, files }: OpenFile, name: string): QuickFix[] {
  const uses = file.statements.filter(({ type }) => type === 'use');
  const line = uses.length > 0 ? (uses.at(-1)?.line ?? 0) + 1 : 1;
  const end = /\r\n?|\n/.exec(file.text)?.[0] ?? '\n';
  return files
    .around(file)
    .filter(({ path }) => path.endsWith('.spec'))
    .filter(({ statements }) =>
      statements.some((one) => one.type === 'define' && one.name === name),
    )
    .map(({ path }) => {
      const use = `use ${writeUsedPath(path, file.path)}`;
      return replacing(
        `Add ${use}`,
        { line, column: 1 },
        0,
        use + end + (uses.length > 0 ? '' : end),
      );
    });
}

/** What would mend a mistake, the likeliest first. */
export function quickFixesFor(open: OpenFile, { range, message: given }: Diagnostic): QuickFix[] {
  const message = typeof given === 'string' ? given : given.value;
  const at = placeOf(range.start);
  const text = open.file.line(at.line);
  const token = tokenAt(text, at.column);
  const end = { line: at.line, column: endOfWords(text) };
  const [, guess] = /Did you mean "(.+?)"\?/.exec(message) ?? [];
  const [, missing] = /^There is no define .*?called ([^\s,.]+)/.exec(message) ?? [];
  // The others tell of a file that this one uses.
  if (/^\S+:\d+: /.test(message)) return [];
  const fixes = [
    ...(missing ? addUse(open, missing) : []),
    ...(guess ? useGuess(token, at, guess, message) : []),
  ];
  if (message.startsWith('Expected a colon')) fixes.push(replacing('Add the colon', end, 0, ':'));
  if (/ cannot mark a reference/.test(message) && token.length > 1)
    fixes.push(
      replacing('Use single quotes', at, token.length, quoted(token.replace(/^.|["’”“`´»]$/g, ''))),
    );
  if (message.includes('is not in single quotes'))
    fixes.push(replacing('Put it in quotes', at, token.length, quoted(token)));
  if (message.includes('has no closing quote')) {
    const curly = text.slice(at.column).search(/[‘’](?=\s|$)/);
    const column = curly < 0 ? text.trimEnd().length + 1 : at.column + curly + 1;
    fixes.push(replacing('Close the quote', { line: at.line, column }, Number(curly >= 0), "'"));
  }
  if (message.includes('For an apostrophe'))
    fixes.push(replacing('Make it an apostrophe', at, 0, '\\'));
  if (message.startsWith('A comment starts with'))
    fixes.push(replacing('Start it with --', at, 1, '--'));
  if (message.includes('with no "with"'))
    fixes.push(
      replacing('Remove with', at, /^\S+\s*/.exec(text.slice(at.column - 1))?.[0].length ?? 0, ''),
    );
  return fixes;
}
