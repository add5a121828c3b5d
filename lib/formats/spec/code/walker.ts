import { existsSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { literal } from '../../../base/text/literal';
import { didYouMean } from '../../../base/text/nearest';
import type { Compilation, Define, Source } from '../compilation';
import { known } from '../fixtures';
import {
  Mistake,
  type Call,
  type Command,
  type FilePosition,
  type Mail,
  type Statement,
  type StatementOf,
} from '../tree';
import { commandCalls, sendCall, visitCall } from './command-calls';
import { conditionOf } from './lines';
import { mailFilter, observationCalls } from './observation-calls';
import { nestedQuery, type QueryCode } from './query-code';
import { rememberCalls } from './remember-calls';
import type { Place } from './target-code';
import type { User, UserSource } from './users';
import { Values } from './values';

/** Each `do` is written out in full, so defines that each run the next twice would never end. */
const MOST_LINES_FROM_DEFINES = 200_000;

/** A `query` line that others are under. */
export interface Area {
  parent?: Area;
  selector: string;
  /** The `$` of each window in which a command has shown that it matches. */
  provenIn: Set<string>;
}

/** What a line is under. */
export interface Standing {
  source: Source;
  values: Values;
  user: User;
  area?: Area;
  /** The `do` lines that have led here, outermost first. */
  callers: { title: string; from: FilePosition; define: Define }[];
  /** The code of each `on` line above it, and the projects that those leave. */
  conditions: string[];
  projects: string[];
}

/** The lines that say how a file is made up, and do nothing themselves. */
export type Structural = StatementOf<'tags' | 'parallel' | 'scenario' | 'examples' | 'afterwards'>;

export const startOf = (
  source: Source,
  values: Values,
  user: User,
  { surroundings }: Compilation,
): Standing => ({
  source,
  values,
  user,
  callers: [],
  conditions: [],
  projects: surroundings.env?.projects.length ? surroundings.env.projects : [''],
});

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

  /** A helper can replace a member of the context that a line's code counts on. */
  protected rely(member: string, { column }: Statement): void {
    if (Object.hasOwn(this.compilation.surroundings.env?.helpers ?? {}, member))
      throw new Mistake(
        column,
        `This line needs context.${member}, which a helper of that name has replaced. Rename the helper.`,
      );
  }

  /** The calls of a line that does or observes something. */
  protected callsFor(statement: Statement, at: Standing): string[] {
    const { user, area, values } = at;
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
    switch (statement.type) {
      case 'visit':
        return [visitCall(statement, user.windows, values)];
      case 'send':
        return [sendCall(statement.request, user.variable, values)];
      case 'command':
        if ('target' in statement.command)
          for (let around = area; around; around = around.parent) around.provenIn.add($);
        return commandCalls(this.withOwnFiles(statement.command, at), place, values);
      case 'observation':
        if (statement.observation.about === 'email')
          this.noteMail(statement.observation.mail, values);
        return observationCalls(statement.observation, statement.after, place, values);
      case 'follow': {
        const { mail, link, index } = statement;
        this.noteMail(mail, values);
        const which = link ? values.code(link) : index;
        const message = `context.inbox.waitFor(${mailFilter(mail, values)})`;
        return [
          `${user.windows.place.browser}.visit(context.inbox.linkIn(${[message, which ?? []].flat().join(', ')}))`,
        ];
      }
      case 'remember':
        return this.rememberCalls(statement, place, at);
      case 'do':
        return [this.helperCall(statement, at)];
      case 'skip':
        this.rely('skip', statement);
        return [`context.skip(${values.code(statement.reason)})`];
      default:
        throw new Mistake(statement.column, 'This line has a meaning only in a file.');
    }
  }

  /** The lines of `afterwards`, which begin in each user's first window. */
  protected inFirstWindows<T>(work: () => T): T {
    const undos = this.users.all.map(({ windows }) => windows.remember());
    for (const { windows } of this.users.all) windows.backToFirst();
    const result = work();
    for (const undo of undos) undo();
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
    this.rely('step', statement);
    const { parameters, body } = define.statement;
    const { fixtures, remembered } = at.values;
    for (const value of statement.values) at.values.argument(value);
    const given = statement.values.map(
      (reference, index) =>
        [parameters[index]?.text ?? '', { reference, values: at.values }] as const,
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
      const advice =
        didYouMean(unknown.text, env.projects) ||
        (env.projects.length > 0 ? ` It has: ${env.projects.join(', ')}.` : '');
      throw new Mistake(unknown.column, `config.projects has no "${unknown.text}".${advice}`);
    }
    if (!env) onTrust?.();
    this.rely('project', statement);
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

  private helperCall(call: Call, { user, values, source }: Standing): string {
    const { text: name, column } = call.name;
    if (this.compilation.resolve(call, source))
      throw new Mistake(
        column,
        `${name} is a define, which gives no result. What it remembers is known after its do line.`,
      );
    const member = /^[A-Za-z_$][\w$]*$/.test(name) ? `.${name}` : `[${literal(name)}]`;
    const given = call.values.map((value) => values.argument(value));
    return `${this.canAwait ? 'await ' : ''}${user.variable}${member}(${given.join(', ')})`;
  }

  private rememberCalls(statement: StatementOf<'remember'>, place: Place, at: Standing): string[] {
    const { values, conditions } = at;
    const { name, what, excerpt } = statement;
    const { names } = values.remembered;
    values.assertFree(name);
    if (what.of === 'unique') this.rely('unique', statement);
    if (what.of === 'email') this.noteMail(what.mail, values);
    try {
      return rememberCalls(statement, place, values, (call) => this.helperCall(call, at));
    } finally {
      // In another project, it may still have the value from before.
      const keepsEarlier =
        conditions.length > 0 && names.has(name.text) && !names.get(name.text)?.isNewAddress;
      names.set(name.text, {
        isNewAddress: what.of === 'address' && Object.keys(excerpt).length === 0 && !keepsEarlier,
      });
    }
  }

  private noteMail({ to }: Mail, values: Values): void {
    if (!to || !values.valueOf(to).isNewAddress) this.compilation.needsOwnInbox = true;
  }

  /** A file to upload is looked for beside the test's file, and a define's lies beside the define. */
  private withOwnFiles(command: Command, { source }: Standing): Command {
    const { file } = this.compilation;
    if (!('files' in command) || source.file === file) return command;
    const files = command.files.map((one) => {
      const beside = resolve(dirname(source.file), one.text);
      return one.quoted && !one.joined && existsSync(beside)
        ? { ...one, text: relative(dirname(file), beside) }
        : one;
    });
    return { ...command, files };
  }
}
