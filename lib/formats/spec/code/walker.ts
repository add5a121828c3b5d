import { guessOrList } from '../../../base/text/nearest';
import type { Compilation, Define } from '../compilation';
import { known } from '../fixtures';
import { Mistake, type FilePosition, type Statement, type StatementOf } from '../tree';
import { LineCalls } from './line-calls';
import { conditionOf } from './lines';
import { nestedQuery, type QueryCode } from './query-code';
import type { Area, Standing } from './standing';
import type { Place } from './target-code';
import type { User, UserSource } from './users';
import { Values } from './values';

/** Each `do` is written out in full, so defines that each run the next twice would never end. */
const MOST_LINES_FROM_DEFINES = 200_000;

/** The lines that say how a file is made up, and do nothing themselves. */
export type Structural = StatementOf<'tags' | 'parallel' | 'scenario' | 'examples' | 'afterwards'>;

export function needsPage(statement: Statement): boolean {
  if (statement.type === 'command') return statement.command.verb !== 'clock';
  if (statement.type === 'observation') return statement.observation.about !== 'email';
  return statement.type === 'remember' && /^(text|value|url|title)$/.test(statement.what.of);
}

/** A helper may well visit a page. */
export const mayOpenPage = (statement: Statement): boolean =>
  /^(visit|follow|do)$/.test(statement.type) ||
  (statement.type === 'remember' && statement.what.of === 'result');

/** Goes through statements, into blocks and defines, and has a subclass write the code of each line. */
export abstract class Walker {
  /** Whether a line is refused until its user has a page. A blank one would satisfy any denial. */
  protected checksVisits = true;
  /** Where the code cannot await, a helper's promise is dropped. */
  protected canAwait = true;
  private linesFromDefines = 0;

  constructor(
    protected readonly compilation: Compilation,
    protected readonly users: UserSource,
  ) {}

  protected abstract line(statement: Statement, at: Standing): void;
  protected abstract structure(statement: Structural, at: Standing): void;
  /** `walk` goes through the lines under an `on` or a `do`, whose condition or caller is the last of `at`. */
  protected abstract enclose(kind: 'on' | 'do', at: Standing, walk: () => void): void;

  protected walk(statements: Statement[], at: Standing): void {
    for (const statement of statements)
      this.compilation.at(at.source, statement, () => this.statement(statement, at));
  }

  protected queryCode({ parent, selector }: Area, at: Standing, from: FilePosition): QueryCode {
    return nestedQuery(
      parent && this.queryCode(parent, at, from),
      selector,
      at.user.windows.place.$,
    );
  }

  /** The calls of a line that does or observes something. */
  protected callsFor(statement: Statement, at: Standing): string[] {
    const { user, area } = at;
    const { $ } = user.windows.place;
    this.checkVisit(statement, at);
    const query =
      area && needsPage(statement)
        ? this.queryCode(area, at, at.source.placeOf(statement)).code
        : undefined;
    const place: Place = {
      context: user.variable,
      windows: user.windows,
      query,
      proven: !!area?.provenIn.has($),
    };
    return new LineCalls(this.compilation, at, this.canAwait).of(statement, place);
  }

  /** The lines of `afterwards`, which begin in each user's first window. */
  protected inFirstWindows<T>(work: () => T): T {
    const undos = this.users.all.map(({ windows }) => windows.remember());
    const visited = new Map(this.users.all.map((user) => [user, new Set(user.visitedIn)]));
    for (const { windows } of this.users.all) windows.backToFirst();
    const result = work();
    for (const undo of undos) undo();
    // They run last, so a page that they visit is none for the lines below them.
    for (const user of this.users.all) user.visitedIn = visited.get(user) ?? new Set();
    return result;
  }

  private statement(statement: Statement, at: Standing): void {
    if (at.callers.length > 0 && ++this.linesFromDefines > MOST_LINES_FROM_DEFINES) return;
    switch (statement.type) {
      case 'use':
      case 'define':
        return;
      case 'require':
        return at.values.fixtures.require(statement);
      case 'query':
        return this.walk(statement.body, {
          ...at,
          area: { parent: at.area, selector: statement.selector, provenIn: new Set() },
        });
      case 'as':
        return this.walk(statement.body, { ...at, user: this.userOf(statement, at) });
      case 'on':
        return this.limit(statement, at);
      case 'do': {
        const define = this.compilation.resolve(statement, at.source);
        return define ? this.expand(statement, define, at) : this.line(statement, at);
      }
      case 'tags':
      case 'parallel':
      case 'scenario':
      case 'examples':
      case 'afterwards':
        return this.structure(statement, at);
      default:
        return this.line(statement, at);
    }
  }

  private userOf(statement: StatementOf<'as'>, { values, source }: Standing): User {
    const { user, line, column } = statement;
    const isValue = values.has(user) && !/^as\s*['"]/i.test(statement.source);
    const name = isValue
      ? values.valueOf({ text: user, quoted: false, line, column })
      : known(user);
    if (name.text === undefined && !name.isFromStart)
      throw new Mistake(
        column,
        `${user} is a value that is not known when the test begins, so it cannot name a user.`,
      );
    return this.users.named(name, source.placeOf(statement));
  }

  private expand(statement: StatementOf<'do'>, define: Define, at: Standing): void {
    // A circle has been reported with its defines.
    if (at.callers.some((caller) => caller.define === define)) return;
    this.compilation.rely('step', statement);
    const { parameters, body } = define.statement;
    const { fixtures, remembered } = at.values;
    for (const value of statement.values) at.values.argument(value);
    const asTheyAre = at.values.frozen();
    const given = statement.values.map(
      (reference, index) =>
        [parameters[index]?.text ?? '', { reference, values: asTheyAre }] as const,
    );
    const values = new Values(define.source.fixtures ?? fixtures, remembered, new Map(given));
    const caller = { title: statement.source, from: at.source.placeOf(statement), define };
    const inner = { ...at, source: define.source, values, callers: [...at.callers, caller] };
    this.enclose('do', inner, () => this.walk(body, inner));
    if (at.callers.length === 0 && this.linesFromDefines > MOST_LINES_FROM_DEFINES)
      throw new Mistake(
        statement.column,
        `The defines of this file come to over ${MOST_LINES_FROM_DEFINES} lines.`,
      );
  }

  private limit(statement: StatementOf<'on'>, at: Standing): void {
    const { env, onTrust } = this.compilation.surroundings;
    const { projects, negated, body, column } = statement;
    const unknown = projects.find(({ text }) => env && !env.projects.includes(text));
    if (unknown && env) {
      const advice = guessOrList(unknown.text, env.projects);
      throw new Mistake(unknown.column, `config.projects has no "${unknown.text}".${advice}`);
    }
    if (!env) onTrust?.();
    this.compilation.rely('project', statement);
    const inner = {
      ...at,
      conditions: [...at.conditions, conditionOf(statement)],
      projects: at.projects.filter(
        (name) => !env || projects.some(({ text }) => text === name) !== negated,
      ),
    };
    const before = this.users.all.map(({ windows }) => ({
      windows,
      browser: windows.place.browser,
      undo: windows.remember(),
    }));
    this.enclose('on', inner, () => this.walk(body, inner));
    const hasMoved = this.users.all.some(({ windows }, index) =>
      before[index] ? windows.place.browser !== before[index].browser : !windows.isInFirst,
    );
    for (const { undo } of before) undo();
    if (hasMoved)
      throw new Mistake(
        column,
        'These lines end in another window than they began in, which other projects would not have. Close it, or switch back.',
      );
  }

  private checkVisit(statement: Statement, { user, projects, callers }: Standing): void {
    const lacking = projects.filter((project) => !user.visitedIn.has(project));
    const isRefused = this.checksVisits && needsPage(statement) && lacking.length > 0;
    // It is said once for each user.
    if (isRefused || mayOpenPage(statement))
      for (const project of lacking) user.visitedIn.add(project);
    if (!isRefused) return;
    const who =
      user.name === undefined ? 'No page has been visited' : `${user.name} has not visited a page`;
    const where = lacking.length < projects.length ? ` on ${lacking.join(' or ')}` : '';
    const [caller] = callers;
    const message = `${who} yet${where}. Put a visit line before this one.`;
    if (caller) this.compilation.report({ ...caller.from, message });
    else throw new Mistake(statement.column, message);
  }
}
