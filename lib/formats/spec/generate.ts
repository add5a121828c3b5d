import { commandCalls, observationCalls, sendCall, visitCall } from './calls';
import type { Fixtures } from './fixtures';
import { literal } from '../../base/text/literal';
import { Names } from './names';
import { nestedQuery } from './query-code';
import { Mistake, type Diagnostic, type Position, type Statement } from './tree';
import { Windows } from './windows';

/** A line of the feature, and the statement that it came from. */
export interface GeneratedLine {
  code: string;
  from?: Position;
}

interface User {
  name?: string;
  variable: string;
  windows: Windows;
  visit?: Visit;
}

/** A visit's group. It needs a variable only if it is entered again. */
interface Visit {
  opening: GeneratedLine;
  variable?: string;
}

interface Scope {
  parent?: Scope;
  selector: string;
  /** By the `$` of each user and window. */
  queries: Map<string, { variable: string; css?: string; proven: boolean }>;
}

const PASSWORD_IN_ADDRESS = /^(visit\s+'?(?:\w+:\/\/)?[^\s/:@]*:)[^\s/]*@/i;

/** Writes the feature that a syntax tree stands for. The code is both TypeScript and JavaScript. */
export class Generator {
  readonly diagnostics: Diagnostic[] = [];
  private readonly declarations: GeneratedLine[] = [];
  private readonly groups: GeneratedLine[] = [];
  private readonly names = new Names();
  private readonly users = new Map<string, User>();
  private readonly tags = new Set<string>();
  private hasVisit = false;
  private readsMail = false;
  private openVisit: Visit | undefined;

  constructor(private readonly fixtures: Fixtures) {}

  feature(title: string, statements: Statement[]): GeneratedLine[] {
    this.block(statements, { variable: 'context', windows: this.windowsFor('') }, undefined);
    if (this.openVisit) this.groups.push({ code: '  });' });
    if (!this.hasVisit && this.diagnostics.length === 0) {
      this.diagnostics.push({
        line: 1,
        column: 1,
        message: 'This file visits no page. Start with a visit line.',
      });
    }
    const tags = this.tags.size > 0 ? `, tags: [${[...this.tags].map(literal).join(', ')}]` : '';
    return [
      {
        code: `feature(${literal(title)}, { sequential: true, isolate: 'feature'${this.readsMail ? ', alone: true' : ''}${tags} }, (context, browser, $) => {`,
        from: statements[0],
      },
      ...this.declarations,
      ...this.groups.slice(this.declarations.length > 0 ? 0 : 1),
      { code: '});' },
    ];
  }

  private block(statements: Statement[], user: User, scope: Scope | undefined): void {
    for (const statement of statements) {
      try {
        this.statement(statement, user, scope);
      } catch (mistake) {
        if (!(mistake instanceof Mistake)) throw mistake;
        this.diagnostics.push({
          line: statement.line,
          column: mistake.column,
          message: mistake.message,
        });
      }
    }
  }

  private statement(statement: Statement, user: User, scope: Scope | undefined): void {
    // Titles are never masked afterwards.
    const source =
      statement.type === 'visit'
        ? statement.source.replace(PASSWORD_IN_ADDRESS, '$1••••••@')
        : statement.source;
    const title = literal(source);
    const emit = (definer: string, calls: string[]): void => {
      const lines = [`${definer}(${title}, () => {`, ...calls.map((call) => `  ${call};`), '});'];
      this.groups.push(...lines.map((code) => ({ code: `    ${code}`, from: statement })));
    };
    switch (statement.type) {
      case 'require':
        return this.fixtures.require(statement);
      case 'tags':
        if (this.openVisit || scope || user.name)
          throw new Mistake(
            statement.column,
            'Tags are for the whole file. Put this line at its top.',
          );
        for (const tag of statement.tags) this.tags.add(tag);
        return;
      case 'send': {
        const call = sendCall(statement.request, user.variable, this.fixtures);
        const { method, path } = statement.request;
        this.enterVisitOrOwnGroup(user, statement, `send ${method} ${path.text}`);
        // With a status to check, it says something of the app.
        return emit(statement.request.status ? 'it' : 'feature.step', [call]);
      }
      case 'query':
        return this.block(statement.body, user, {
          parent: scope,
          selector: statement.selector,
          queries: new Map(),
        });
      case 'as':
        return this.block(statement.body, this.userNamed(statement.user, statement), scope);
      case 'visit': {
        const name = `${user.name ? `as ${user.name}: ` : ''}${source.slice(0, -1).trimEnd()}`;
        user.visit = { opening: { code: `  describe(${literal(name)}, () => {`, from: statement } };
        this.hasVisit = true;
        this.open(user.visit, user.visit.opening);
        return emit('feature.step', [visitCall(statement, user.windows, this.fixtures)]);
      }
    }
    if (statement.type === 'command' && statement.command.verb === 'clock')
      this.enterVisitOrOwnGroup(user, statement, source);
    else this.enterVisit(user, statement);
    const query = scope && this.queryFor(scope, user, statement);
    const place = {
      context: user.variable,
      windows: user.windows,
      query: query?.variable,
      proven: query?.proven ?? false,
    };
    if (statement.type === 'observation') {
      this.readsMail ||= statement.observation.about === 'email';
      return emit(
        'it',
        observationCalls(statement.observation, statement.after, place, this.fixtures),
      );
    }
    if ('target' in statement.command)
      for (let enclosing = scope; enclosing; enclosing = enclosing.parent)
        this.queryFor(enclosing, user, statement).proven = true;
    const calls = commandCalls(statement.command, place, this.fixtures);
    if (calls.length > 0) emit('feature.step', calls);
  }

  private windowsFor(prefix: string): Windows {
    return new Windows(prefix, (name) => {
      const variable = this.names.from(name, 'tab');
      // Its first value gives it a type, in code that has to be JavaScript too.
      this.declarations.push({ code: `  let ${variable} = browser;` });
      return { variable, assignment: `${variable} = ` };
    });
  }

  private userNamed(name: string, from: Position): User {
    const known = this.users.get(name.toLowerCase());
    if (known) return known;
    const variable = this.names.from(name, 'user');
    const user = { name, variable, windows: this.windowsFor(`${variable}.`) };
    this.users.set(name.toLowerCase(), user);
    this.declarations.push({
      code: `  const ${user.variable} = context.newContext(${literal(name)});`,
      from,
    });
    return user;
  }

  private open(visit: Visit, opening: GeneratedLine): void {
    if (this.openVisit) this.groups.push({ code: '  });' });
    this.groups.push({ code: '' }, opening);
    this.openVisit = visit;
  }

  /** For a line that needs no page, and so may come before any visit. */
  private enterVisitOrOwnGroup(user: User, statement: Statement, title: string): void {
    if (user.visit) return this.enterVisit(user, statement);
    const opening = { code: `  describe(${literal(title)}, () => {`, from: statement };
    this.open({ opening }, opening);
  }

  private enterVisit(user: User, statement: Statement): void {
    const { visit } = user;
    if (!visit) {
      // Said once for each user.
      user.visit = { opening: { code: '' } };
      const who =
        user.name === undefined
          ? 'No page has been visited'
          : `${user.name} has not visited a page`;
      throw new Mistake(statement.column, `${who} yet. Put a visit line before this one.`);
    }
    if (visit === this.openVisit) return;
    if (!visit.variable) {
      visit.variable = this.names.from(`${user.name ?? 'first'} visit`, 'visit');
      visit.opening.code = `  const ${visit.variable} = ${visit.opening.code.trimStart()}`;
    }
    this.open(visit, { code: `  feature.resume(${visit.variable}, () => {`, from: statement });
  }

  private queryFor(
    scope: Scope,
    user: User,
    from: Position,
  ): { variable: string; css?: string; proven: boolean } {
    const { isInFirst, place } = user.windows;
    const known = scope.queries.get(place.$);
    if (known) return known;
    const parent = scope.parent && this.queryFor(scope.parent, user, from);
    const { code, css } = nestedQuery(
      parent && { code: parent.variable, css: parent.css },
      scope.selector,
      place.$,
    );
    // A later window is not there yet when the feature is defined.
    const variable = isInFirst
      ? this.names.from(`${user.name ?? ''} ${scope.selector}`, 'area')
      : code;
    if (isInFirst) this.declarations.push({ code: `  const ${variable} = ${code};`, from });
    const query = { variable, css, proven: false };
    scope.queries.set(place.$, query);
    return query;
  }
}
