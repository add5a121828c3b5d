import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { displayPath } from '../../base/files/display-path';
import { FileMistakes } from '../../base/files/mistakes';
import { readText } from '../../base/files/read-text';
import { messageOf } from '../../base/message-of';
import { countOf } from '../../base/text/count-of';
import { didYouMean } from '../../base/text/nearest';
import { Fixtures, type FixtureLoader } from './fixtures';
import { arityOf, isCallable, type Callable, type EnvFacts } from './helpers';
import { parseSpec } from './parsing/parse';
import {
  flattened,
  Mistake,
  type Call,
  type Diagnostic,
  type FilePosition,
  type Position,
  type Statement,
  type StatementOf,
} from './tree';

const LARGEST_FILE = 10_000_000;

/** What turning .spec lines into code needs from outside their file. */
export interface Surroundings {
  loadFixture: FixtureLoader;
  env?: EnvFacts;
  /** Told of each file that a `use` line names, even one that is missing. */
  onUse?(file: string): void;
  /** What an editor holds for a file, in place of what is on disk. */
  unsavedText?(file: string): string | undefined;
  /** Told when, for want of `env`, a helper or a project is taken on trust. */
  onTrust?(): void;
}

/** Where some lines were written: a file, or a block of a document. */
export interface Source {
  file: string;
  placeOf(position: Position): FilePosition;
  /** Its own, and those that it uses. */
  defines: Map<string, Define>;
  /** Without them, those of the lines that run it. */
  fixtures?: Fixtures;
  /** A file that it uses could not be read, and may have the define that seems to be missing. */
  isIncomplete?: boolean;
}

export interface Define {
  statement: StatementOf<'define'>;
  source: Source;
}

export function assertSpecSize(file: string): void {
  const { size } = statSync(file);
  if (size <= LARGEST_FILE) return;
  const message = `This file is over the limit of 10 MB (${size} bytes). Split it into several.`;
  throw new FileMistakes([{ file, message }]);
}

export function readSpec(file: string): string {
  assertSpecSize(file);
  return readText(file);
}

/** The file that a `use` line in `user` names. */
export function usedFile(path: string, user: string): string {
  const named = path.replaceAll('\\', '/').replaceAll('\0', '');
  return resolve(dirname(user), /\.spec$/i.test(named) ? named : `${named}.spec`);
}

const describeRange = (least: number, most: number): string =>
  least === most
    ? countOf(least, 'value')
    : most === Infinity
      ? `${countOf(least, 'value')} or more`
      : `${least} to ${most} values`;

/** One file's way into code: the files that it uses, their defines, and every mistake in them all. */
export class Compilation {
  /** Set once a line waits for mail that another test could cause. */
  needsOwnInbox = false;
  private readonly reported = new Map<string, Diagnostic>();
  private readonly used = new Map<string, Source | undefined>();

  constructor(
    readonly file: string,
    readonly surroundings: Surroundings,
  ) {}

  get diagnostics(): Diagnostic[] {
    return [...this.reported.values()];
  }

  /** A define's mistake is met at each `do`, and reported once. */
  report({ file = this.file, line, column, message }: Diagnostic): void {
    this.reported.set(JSON.stringify([file, line, column, message]), {
      file,
      line,
      column,
      message,
    });
  }

  /** Runs `work`, and reports the `Mistake` that it throws on this line. */
  at(source: Source, { line }: Position, work: () => void): void {
    try {
      work();
    } catch (mistake) {
      if (!(mistake instanceof Mistake)) throw mistake;
      this.report({
        ...source.placeOf({ line, column: mistake.column }),
        message: mistake.message,
      });
    }
  }

  /** Throws every mistake so far. `text` is that of the file itself. */
  throwMistakes(text: string): void {
    const files = new Set(this.diagnostics.map(({ file = '' }) => file));
    const linesOf = new Map(
      Array.from(files, (file) => [file, (file === this.file ? text : readText(file)).split('\n')]),
    );
    const isOwn = ({ file }: Diagnostic): number => Number(file === this.file);
    const mistakes = this.diagnostics
      .sort((a, b) => isOwn(b) - isOwn(a) || (isOwn(a) && a.line - b.line))
      .map(({ file = '', ...mistake }) => ({
        ...mistake,
        file,
        sourceLine: linesOf.get(file)?.[mistake.line - 1],
      }));
    if (mistakes.length > 0) throw new FileMistakes(mistakes);
  }

  /** Parses a whole file, and takes in its defines. Gives nothing if it cannot be parsed. */
  open(
    file: string,
    text: string,
    users: string[] = [],
  ): { source: Source; statements: Statement[] } | undefined {
    const names = new Set<string>();
    const parsed = parseSpec(text, names);
    if ('diagnostics' in parsed)
      return void parsed.diagnostics.forEach((one) => this.report({ ...one, file }));
    return {
      source: this.takeIn(file, parsed.statements, names, users),
      statements: parsed.statements,
    };
  }

  /** For a file that has been parsed. `names` are those of its fixtures. */
  takeIn(file: string, statements: Statement[], names: Set<string>, users: string[] = []): Source {
    const source: Source = {
      file,
      placeOf: ({ line, column }) => ({ file, line, column }),
      defines: new Map(),
      fixtures: new Fixtures(file, this.surroundings.loadFixture, names),
    };
    this.link(source, statements, users);
    this.checkDefines(source);
    return source;
  }

  /** Takes in the `define` and `use` lines. `users` are the files that lead here by `use`. */
  link(source: Source, statements: Statement[], users: string[] = []): void {
    for (const statement of statements) {
      this.at(source, statement, () => {
        if (statement.type === 'define') this.add(source, { statement, source }, statement);
        if (statement.type !== 'use') return;
        const wasIncomplete = source.isIncomplete;
        source.isIncomplete = true;
        const used = this.use(statement, [...users, source.file]);
        source.isIncomplete = wasIncomplete || !used || used.isIncomplete;
        for (const define of used?.defines.values() ?? []) this.add(source, define, statement);
      });
    }
  }

  /** Finds the wrong `do` lines of a source's own defines, which may be run by no line at all. */
  checkDefines(source: Source): void {
    const finished = new Set<Define>();
    const check = (define: Define, path: Define[]): void => {
      if (finished.has(define) || define.source.defines !== source.defines) return;
      for (const line of flattened(define.statement.body).filter((one) => one.type === 'do')) {
        this.at(define.source, line, () => {
          const called = this.resolve(line, define.source);
          const trail = [...path, define];
          if (called && !trail.includes(called)) return check(called, trail);
          if (!called) return;
          const circle = [...trail.slice(trail.indexOf(called)), called].map(
            ({ statement }) => statement.name,
          );
          throw new Mistake(
            line.name.column,
            `These defines run each other in a circle: ${circle.join(' → ')}.`,
          );
        });
      }
      finished.add(define);
    };
    for (const define of source.defines.values()) check(define, []);
  }

  /** The define that a call names, or nothing for a helper. Throws if it is neither, or has too many or too few values. */
  resolve({ name: { text: name, column }, values }: Call, source: Source): Define | undefined {
    const { env, onTrust } = this.surroundings;
    const define = source.defines.get(name);
    if (define) {
      const wanted = define.statement.parameters.map(({ text }) => text);
      if (wanted.length === values.length) return define;
      const which = wanted.length > 0 ? ` (${wanted.join(', ')})` : '';
      throw new Mistake(
        column,
        `${name} takes ${countOf(wanted.length, 'value')}${which}, and not ${values.length}.`,
      );
    }
    if (!env || source.isIncomplete) return void onTrust?.();
    const helpers = Object.keys(env.helpers).filter((key) => isCallable(env.helpers[key]));
    if (!helpers.includes(name)) {
      const advice =
        didYouMean(name, [...source.defines.keys(), ...helpers]) || ' Is a use line missing?';
      throw new Mistake(column, `There is no define and no helper called ${name}.${advice}`);
    }
    const { least, most } = arityOf(env.helpers[name] as Callable);
    if (values.length >= least && values.length <= most) return undefined;
    const advice = values.length < least ? ' One that may be left out needs a default.' : '';
    throw new Mistake(
      column,
      `The helper ${name} takes ${describeRange(least, most)}, and not ${values.length}.${advice}`,
    );
  }

  /** A helper can replace a member of the context that a line's code counts on. */
  rely(member: string, { column }: Position): void {
    if (Object.hasOwn(this.surroundings.env?.helpers ?? {}, member))
      throw new Mistake(
        column,
        `This line needs context.${member}, which a helper of that name has replaced. Rename the helper.`,
      );
  }

  private add({ defines }: Source, define: Define, { column }: Position): void {
    const { name } = define.statement;
    const other = defines.get(name) ?? define;
    defines.set(name, other);
    if (other === define) return;
    const [first, second] = [other, define].map(
      ({ source, statement }) => `${displayPath(source.file)}:${source.placeOf(statement).line}`,
    );
    throw new Mistake(column, `${name} is defined twice: at ${first} and at ${second}.`);
  }

  private use({ path, column }: StatementOf<'use'>, users: string[]): Source | undefined {
    const file = usedFile(path, users.at(-1) ?? '');
    this.surroundings.onUse?.(file);
    if (users.includes(file)) {
      const circle = [...users.slice(users.indexOf(file)), file].map((one) => displayPath(one));
      throw new Mistake(column, `These files use each other in a circle: ${circle.join(' → ')}.`);
    }
    if (this.used.has(file)) return this.used.get(file);
    let text: string;
    try {
      text = this.surroundings.unsavedText?.(file) ?? readSpec(file);
    } catch (error) {
      const isMissing = /^ENO(ENT|TDIR)$/.test((error as NodeJS.ErrnoException).code ?? '');
      throw new Mistake(
        column,
        isMissing
          ? `There is no file ${displayPath(file)}. The path counts from this file's folder.`
          : `${displayPath(file)} cannot be read: ${messageOf(error)}`,
      );
    }
    const opened = this.open(file, text, users);
    this.used.set(file, opened?.source);
    if (!opened) return undefined;
    const { source, statements } = opened;
    for (const line of statements.filter((one) => one.type === 'require'))
      this.at(source, line, () => source.fixtures?.require(line));
    if (source.defines.size > 0 || source.isIncomplete) return source;
    throw new Mistake(
      column,
      `${displayPath(file)} has no define, so there is nothing in it to use.`,
    );
  }
}
