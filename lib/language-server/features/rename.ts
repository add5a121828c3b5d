import { existsSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import type { Range, TextEdit } from 'vscode-languageserver/node';
import { displayPath } from '../../base/files/display-path';
import { quote } from '../../base/text/quote';
import { UsageError } from '../../base/usage-error';
import { checkValueName, parseCallName } from '../../formats/spec/parsing/parse-name';
import { Tokens } from '../../formats/spec/parsing/tokens';
import { Mistake, type Position } from '../../formats/spec/tree';
import { definesFor } from '../names/defines';
import { meaningOf, occurrencesOf, type Meaning } from '../names/meaning';
import { nameAt, type Name } from '../names/names-in';
import { givesValue, type Occurrence } from '../names/remembered';
import type { OpenFile } from '../project/open-file';
import type { SpecFile } from '../project/spec-file';
import { rangeOf } from '../ranges';

export interface Renaming {
  /** By path. */
  edits: Map<string, TextEdit[]>;
  move?: { from: string; to: string };
}

/** Of a path, only the file's own name changes: in another folder, its lines would find other files. */
function partToRename({ is, text, line, column }: Name): { range: Range; text: string } {
  const own = is.endsWith('path') ? /[^/\\]*?(?=(\.(spec|json|js|ts))?$)/i.exec(text) : undefined;
  const [index, part] = own ? [own.index, own[0]] : [0, text];
  return { range: rangeOf({ line, column: column + index }, part.length), text: part };
}

function renamableAt(open: OpenFile, position: Position): { name: Name; meaning: Meaning } {
  const name = nameAt(open.file.names, position);
  const meaning = name && meaningOf(open, name);
  if (!name || !meaning || (name.is === 'value or word' && !isKnownValue(open, name)))
    throw new UsageError('Only a define, a value, a fixture or a file can be renamed.');
  if (meaning.is === 'helper')
    throw new UsageError(`${name.text} is no define. A helper is renamed in the env file.`);
  if (position.column > name.column + name.text.length)
    throw new UsageError("A key is renamed in its fixture's file.");
  if (meaning.is === 'file' && !existsSync(meaning.path))
    throw new UsageError(`There is no file ${displayPath(meaning.path)}.`);
  return { name, meaning };
}

const isKnownValue = (open: OpenFile, name: Name): boolean =>
  occurrencesOf(open, name, open.files.around(open.file)).length > 0;

export function prepareRename(
  open: OpenFile,
  position: Position,
): { range: Range; placeholder: string } {
  const { range, text } = partToRename(renamableAt(open, position).name);
  return { range, placeholder: text };
}

function assertWellFormed(text: string, { is }: Meaning): void {
  if (is === 'file' && !/^[\p{L}\p{M}\p{N}_][\p{L}\p{M}\p{N}_.-]*$/u.test(text))
    throw new UsageError(
      `${quote(text)} cannot be the file's name. Give one word, with no folder.`,
    );
  const words = new Tokens(text, 1, 0);
  try {
    if (is === 'define' || is === 'fixture') {
      if (parseCallName(words, 'a name').text !== text) throw words.unexpected('one word');
    } else if (is !== 'file') checkValueName({ text, quoted: false, line: 1, column: 1 });
  } catch (mistake) {
    throw mistake instanceof Mistake ? new UsageError(mistake.message) : mistake;
  }
}

/** A line that cannot be read may use the name too, and would be left behind. */
function assertAllAreRead(files: SpecFile[], word: string): void {
  for (const file of files) {
    const { line } =
      file.mistakes.find((mistake) =>
        file
          .line(mistake.line)
          .split(/[^\p{L}\p{M}\p{N}_$-]+/u)
          .includes(word),
      ) ?? {};
    if (line)
      throw new UsageError(
        `${displayPath(file.path)}:${line} has a mistake, and may use ${word} too. Mend that line first.`,
      );
  }
}

function edited({ lines }: SpecFile, edits: TextEdit[]): string {
  const changed = [...lines];
  const fromTheRight = edits.toSorted((a, b) => b.range.start.character - a.range.start.character);
  for (const {
    range: { start, end },
    newText,
  } of fromTheRight) {
    const text = changed[start.line] ?? '';
    changed[start.line] = text.slice(0, start.character) + newText + text.slice(end.character);
  }
  return changed.join('\n');
}

/** Makes the edits on a copy, to see that the new name stands for the same places, and for no others. */
function keepsMeaning(open: OpenFile, occurrences: Occurrence[], { edits }: Renaming): boolean {
  const before = [...new Set(occurrences.map(({ file }) => file))];
  const files = open.files.with(
    new Map(before.map((file) => [file.path, edited(file, edits.get(file.path) ?? [])])),
  );
  const isIntact = ({ path, mistakes, names }: SpecFile): boolean =>
    files.get(path)?.mistakes.length === mistakes.length &&
    files.get(path)?.names.length === names.length;
  if (!before.every(isIntact)) return false;
  const [first] = occurrences as [Occurrence];
  const file = files.get(first.file.path) as SpecFile;
  const name = file.names[first.file.names.indexOf(first.name)] as Name;
  return (
    occurrencesOf({ ...open, file, files }, name, files.around(file)).length === occurrences.length
  );
}

function isTaken(open: OpenFile, { is }: Meaning, users: SpecFile[], text: string): boolean {
  if (is === 'define')
    return (
      users.some((file) => definesFor(file, open.files).has(text)) ||
      open.env.helperNames.includes(text)
    );
  const isValue = (name: Name): boolean => givesValue(name) || name.is === 'parameter';
  return users.some(
    ({ fixtures, names }) =>
      fixtures.has(text) ||
      (is === 'fixture' &&
        (text === 'env' || names.some((name) => name.text === text && isValue(name)))),
  );
}

/** Throws a `UsageError` that says why, unless every use can be renamed and keeps its meaning. */
export function rename(open: OpenFile, position: Position, newName: string): Renaming {
  const { name, meaning } = renamableAt(open, position);
  const old = partToRename(name).text;
  const renaming: Renaming = { edits: new Map() };
  if (newName === old) return renaming;
  assertWellFormed(newName, meaning);
  const around = open.files.around(open.file);
  const occurrences = occurrencesOf(open, name, around);
  const users = [...new Set(occurrences.map(({ file }) => file))];
  const reaching = around.filter((file) =>
    open.files.withUsed(file).some((used) => users.includes(used)),
  );
  const isLocal = meaning.is === 'parameter' || meaning.is === 'fixture';
  assertAllAreRead(isLocal ? users : reaching, old);
  for (const { file, name: one } of occurrences) {
    const edit = { range: partToRename(one).range, newText: newName };
    if (!renaming.edits.get(file.path)?.push(edit)) renaming.edits.set(file.path, [edit]);
  }
  if (meaning.is === 'file') {
    const to = join(dirname(meaning.path), newName + extname(meaning.path));
    if (existsSync(to)) throw new UsageError(`${basename(to)} is there already.`);
    return { ...renaming, move: { from: meaning.path, to } };
  }
  const clashes = isTaken(open, meaning, meaning.is === 'define' ? reaching : users, newName);
  if (clashes || !keepsMeaning(open, occurrences, renaming))
    throw new UsageError(
      `${newName} already means something where ${old} is used. Choose another name.`,
    );
  return renaming;
}
