import { describeMistake } from '../../base/files/mistakes';
import { Names } from './code/names';
import { Remembered } from './code/remembered';
import { Script } from './code/script';
import { startOf } from './code/standing';
import { Users } from './code/users';
import { Values } from './code/values';
import { Compilation, usedFile, type Surroundings } from './compilation';
import type { Fixtures } from './fixtures';
import { formatSpec } from './formatting/format';
import { parseLeniently } from './parsing/parse';
import { flattened, type Statement } from './tree';
import { writeUsedPath } from './write-file';
import { quoted } from './write-target';

/** A line, or a block that runs as a whole, with the `as` and `query` lines that it is under. */
export interface TranscriptEntry {
  statement: Statement;
  around: Statement[];
}

/** The code of a transcript, in its parts. Each is a list of lines. */
export interface TranscriptCode {
  declarations: string[];
  cleanUps: string[];
  lines: string[];
  /** Each user, with the code for the window that their next line would use. */
  users: { name?: string; variable: string; browser: string }[];
}

const FOR_THE_FILE = /^(use|require|define)$/;

function refusalOf(statement: Statement): string | undefined {
  const command = statement.type === 'command' ? statement.command : undefined;
  if (command?.verb === 'pause') return 'There is no prompt to pause at.';
  // It writes a file, which must not be just anywhere.
  const name = command?.verb === 'capture' && command.name;
  if (name && (!name.quoted || name.joined || !/^[\p{L}\p{N}_ -]+$/u.test(name.text)))
    return "Here a picture's name is plain words in quotes, with no folder.";
  if (statement.type === 'scenario')
    return 'Give the lines of one scenario, without this line. Saving adds it.';
  return /^(examples|parallel|skip)$/.test(statement.type)
    ? 'This line has a meaning only in a file.'
    : undefined;
}

const entriesIn = (statements: Statement[], around: Statement[] = []): TranscriptEntry[] =>
  statements.flatMap((statement) =>
    statement.type === 'as' || statement.type === 'query'
      ? entriesIn(statement.body, [...around, statement])
      : { statement, around },
  );

/** Throws every mistake in the text. As at the prompt, the colon of a `visit` may be left out. */
export function parseEntries(text: string): TranscriptEntry[] {
  const mended = text.replace(/^[^\S\r\n]*visit[^\S\r\n]+\S*[^\s:](?=[^\S\r\n]*$)/gim, '$&:');
  const { statements, diagnostics } = parseLeniently(mended);
  const refusals = flattened(statements).flatMap((statement) => {
    const isEmpty = statement.type === 'query' && statement.body.length === 0;
    const message = isEmpty
      ? 'A query lasts only for the lines under it, and there are none.'
      : refusalOf(statement);
    return message ? { line: statement.line, column: statement.column, message } : [];
  });
  const mistakes = [...diagnostics, ...refusals].map(
    ({ line, column, message }) => `Line ${line}, column ${column}: ${message}`,
  );
  if (mistakes.length > 0) throw new Error(mistakes.join('\n'));
  return entriesIn(statements);
}

const linesOf = (statement: Statement, depth: number): string[] => [
  '  '.repeat(depth) + statement.source,
  ...('body' in statement ? statement.body.flatMap((inner) => linesOf(inner, depth + 1)) : []),
];

/** A user's lines stay in one block from one request to the next. */
const isSameBlock = (a: Statement, b: Statement | undefined): boolean =>
  a === b || (a.type === 'as' && a.source === b?.source);

function bodyOf(entries: TranscriptEntry[], depth: number): string[] {
  let open: Statement[] = [];
  return entries.flatMap(({ statement, around }) => {
    const changed = around.findIndex((header, at) => !isSameBlock(header, open[at]));
    const headers = around.map(({ source }, at) => '  '.repeat(depth + at) + source);
    open = around;
    return [
      ...(changed < 0 ? [] : headers.slice(changed)),
      ...linesOf(statement, depth + around.length),
    ];
  });
}

/**
 * The lines that have worked in a live session. Each new line is compiled with all before it, as the file will be, so
 * that what is saved is what ran.
 */
export class Transcript {
  /** `file` is where `use` and `require` lines count from. */
  constructor(
    private readonly file: string,
    readonly entries: TranscriptEntry[] = [],
  ) {}

  /** A `use` or a `require` that is there already changes nothing, and a define replaces its namesake. */
  with(entry: TranscriptEntry): Transcript {
    const { statement } = entry;
    const isReplaced = ({ statement: old }: TranscriptEntry): boolean =>
      old.type === 'define'
        ? statement.type === 'define' && old.name === statement.name
        : FOR_THE_FILE.test(old.type) && old.source === statement.source;
    return new Transcript(this.file, [...this.entries.filter((old) => !isReplaced(old)), entry]);
  }

  /** Throws the first mistake. */
  compile(surroundings: Surroundings): TranscriptCode {
    const compilation = new Compilation(this.file, surroundings);
    const text = [...this.head(this.file), ...bodyOf(this.body, 0)].join('\n');
    const opened = compilation.open(this.file, text);
    const users = new Users(new Names());
    const values =
      opened && new Values(opened.source.fixtures as Fixtures, new Remembered('memory'));
    const written =
      values &&
      new Script(compilation, users).write(
        opened.statements,
        startOf(opened.source, values, users.own, compilation),
      );
    const [mistake] = compilation.diagnostics;
    if (mistake)
      throw new Error(mistake.file === this.file ? mistake.message : describeMistake(mistake));
    const codeOf = (lines: { code: string }[] = []): string[] => lines.map(({ code }) => code);
    return {
      declarations: codeOf(users.declarations),
      cleanUps: codeOf(written?.cleanUps),
      lines: codeOf(written?.lines),
      users: users.all.map(({ name, variable, windows }) => ({
        name,
        variable,
        browser: windows.place.browser,
      })),
    };
  }

  /** A .spec file of one scenario, to be kept at `file`. */
  toSpec(file: string, title: string): string {
    const head = this.head(file);
    const text = [...head, '', `scenario ${quoted(title)}:`, ...bodyOf(this.body, 1), ''].join(
      '\n',
    );
    const formatted = formatSpec(text);
    return typeof formatted === 'string' ? formatted : text;
  }

  private get body(): TranscriptEntry[] {
    return this.entries.filter(({ statement }) => !FOR_THE_FILE.test(statement.type));
  }

  private head(file: string): string[] {
    const statements = this.entries.map(({ statement }) => statement);
    const pathTo = (path: string): string => writeUsedPath(usedFile(path, this.file), file);
    return [
      ...statements.flatMap((one) => (one.type === 'use' ? `use ${pathTo(one.path)}` : [])),
      ...statements.flatMap((one) => (one.type === 'require' ? one.source : [])),
      ...statements.flatMap((one) => (one.type === 'define' ? ['', ...linesOf(one, 0)] : [])),
    ];
  }
}
