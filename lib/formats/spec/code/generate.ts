import { literal } from '../../../base/text/literal';
import type { Compilation, Source } from '../compilation';
import type { Fixtures } from '../fixtures';
import { Mistake, type FilePosition, type Statement } from '../tree';
import {
  asStep,
  indented,
  objectCode,
  onlyIf,
  tagsCode,
  withFunction,
  type GeneratedLine,
} from './lines';
import { Names } from './names';
import { nestedQuery, type QueryCode } from './query-code';
import { scenarioLines } from './scenario';
import { Script } from './script';
import { startOf, type Area, type Standing } from './standing';
import { headingOf, titleOf } from './titles';
import { Users, type User } from './users';
import { Remembered } from './remembered';
import { Values } from './values';
import { mayOpenPage, Walker, type Structural } from './walker';

/** A `describe`: a visit, lines before any visit, or scenarios. It needs a variable only if it is entered again. */
interface Group {
  opening: GeneratedLine;
  variable?: string;
}

/** With a status to check, a request says something of the app. */
const isTest = (statement: Statement): boolean =>
  statement.type === 'observation' || (statement.type === 'send' && !!statement.request.status);

/** Whether anything in it runs. A file of defines alone is for others to use. */
const hasTests = (statements: Statement[]): boolean =>
  !statements.some(({ type }) => /^(define|use)$/.test(type)) ||
  statements.some(({ type }) => !/^(define|use|require|tags)$/.test(type));

/** Writes the feature that a file stands for, where each line outside a scenario is a test or a step. The code is both TypeScript and JavaScript. */
export class Generator extends Walker {
  private readonly names: Names;
  private readonly own: Users;
  private readonly groups: GeneratedLine[] = [];
  private readonly cleanUps: GeneratedLine[] = [];
  private readonly scenarios: GeneratedLine[] = [];
  private readonly tags: string[] = [];
  private readonly visits = new Map<User, Group>();
  /** For each `query` line, by the `$` of each user and window. */
  private readonly queries = new Map<Area, Map<string, QueryCode>>();
  private readonly ofScenarios: Group = { opening: { code: "describe('scenarios', () => {" } };
  private openGroup: Group | undefined;
  private opensPage = false;
  private hasLooseLines = false;
  private parallel: FilePosition | undefined;

  constructor(compilation: Compilation) {
    const names = new Names();
    const users = new Users(names);
    super(compilation, users);
    [this.names, this.own] = [names, users];
  }

  /** Gives no line for a file of defines alone. */
  feature(title: string, source: Source, statements: Statement[]): GeneratedLine[] {
    const { compilation, own, cleanUps } = this;
    const remembered = new Remembered('fileMemory');
    this.walk(
      statements,
      startOf(source, new Values(source.fixtures as Fixtures, remembered), own.own, compilation),
    );
    if (!hasTests(statements)) return [];
    if (this.openGroup) this.groups.push({ code: '});' });
    if (!this.opensPage && compilation.diagnostics.length === 0)
      compilation.report({
        line: 1,
        column: 1,
        message: 'This file visits no page. Start with a visit line.',
      });
    const { hasLooseLines } = this;
    if (this.parallel && (hasLooseLines || cleanUps.length > 0))
      compilation.report({
        ...this.parallel,
        message:
          'This file has lines outside its scenarios, which tie those to one worker. Put them in a define that each scenario runs.',
      });
    const options = [
      ...(hasLooseLines ? ['sequential: true', "isolate: 'feature'"] : []),
      ...(!hasLooseLines && (this.parallel || cleanUps.length > 0)
        ? [`parallel: ${!!this.parallel}`]
        : []),
      ...(compilation.needsOwnInbox ? ["alone: 'inbox'"] : []),
      ...tagsCode(this.tags),
    ];
    const head = [
      ...(remembered.isUsed ? [{ code: 'const fileMemory = feature.memory();' }] : []),
      ...own.declarations,
      ...(cleanUps.length > 0 ? withFunction('before(', cleanUps) : []),
    ];
    const body = hasLooseLines ? this.groups : this.scenarios;
    return [
      {
        code: `feature(${literal(title)}, ${objectCode(options)}, (context, browser, $) => {`,
        from: statements[0],
      },
      ...indented([...head, ...body.slice(head.length > 0 ? 0 : 1)]),
      { code: '});' },
    ];
  }

  protected structure(statement: Structural, at: Standing): void {
    const { compilation } = this;
    switch (statement.type) {
      case 'tags':
        if (this.openGroup || at.area || at.user.name)
          throw new Mistake(
            statement.column,
            'Tags are for the whole file. Put this line at its top.',
          );
        return void this.tags.push(...statement.tags);
      case 'parallel':
        return void (this.parallel = statement);
      case 'examples':
        throw new Mistake(
          statement.column,
          'Examples belong to a scenario. Indent them under one.',
        );
      case 'scenario': {
        const lines = [
          { code: '' },
          ...onlyIf(at.conditions, scenarioLines(statement, at, compilation)),
        ];
        const isFirst = this.openGroup !== this.ofScenarios;
        // Mocha runs a suite's own tests before its groups, so among visits they need a group to keep their place.
        if (isFirst) this.open(this.ofScenarios, this.ofScenarios.opening);
        this.groups.push(...indented(lines.slice(isFirst ? 1 : 0)));
        this.scenarios.push(...lines);
        return void (this.opensPage = true);
      }
      case 'afterwards': {
        const lines = onlyIf(
          at.conditions,
          new Script(compilation, this.users).afterwards(statement, at),
        );
        // The last to be deferred runs first: the defines' from the last back, and then the file's own in their order.
        return void (at.callers.length > 0
          ? this.cleanUps.push(...lines)
          : this.cleanUps.unshift(...lines));
      }
    }
  }

  protected enclose(_: 'on' | 'do', __: Standing, walk: () => void): void {
    walk();
  }

  protected line(statement: Statement, at: Standing): void {
    if (statement.type === 'skip')
      throw new Mistake(statement.column, 'Only a scenario can be skipped. Put this line in one.');
    this.opensPage ||= mayOpenPage(statement);
    this.enterGroup(statement, at);
    const from = at.source.placeOf(statement);
    const lines = this.callsFor(statement, at).map((call) => ({ code: `${call};`, from }));
    if (lines.length > 0)
      this.emit(isTest(statement) ? 'it' : 'feature.step', statement, at, lines);
  }

  /** A query of a user's first window gets a variable. A later window is not there yet when the feature is defined. */
  protected override queryCode(area: Area, at: Standing, from: FilePosition): QueryCode {
    const { name = '', windows } = at.user;
    const { $ } = windows.place;
    const known = this.queries.get(area) ?? new Map<string, QueryCode>();
    this.queries.set(area, known);
    let query = known.get($);
    if (query) return query;
    query = nestedQuery(area.parent && this.queryCode(area.parent, at, from), area.selector, $);
    if (windows.isInFirst) {
      const variable = this.names.from(`${name} ${area.selector}`, 'area');
      this.own.declarations.push({ code: `const ${variable} = ${query.code};`, from });
      query = { ...query, code: variable };
    }
    known.set($, query);
    return query;
  }

  private emit(definer: string, statement: Statement, at: Standing, lines: GeneratedLine[]): void {
    const { callers, conditions, source } = at;
    const called = callers.reduceRight(
      (inner, { title, from }) => asStep(title, inner, from),
      lines,
    );
    const test = withFunction(
      `${definer}(${literal(titleOf(statement))}, `,
      called,
      callers[0]?.from ?? source.placeOf(statement),
    );
    this.groups.push(...indented(onlyIf(conditions, test)));
  }

  private enterGroup(statement: Statement, { user, callers, source }: Standing): void {
    const from = callers[0]?.from ?? source.placeOf(statement);
    const visit = this.visits.get(user);
    this.hasLooseLines = true;
    if (!visit || statement.type === 'visit' || statement.type === 'follow') {
      const isVisit = mayOpenPage(statement);
      const title = `${isVisit && user.name ? `as ${user.name}: ` : ''}${headingOf(statement)}`;
      const group = { opening: { code: `describe(${literal(title)}, () => {`, from } };
      if (isVisit) this.visits.set(user, group);
      return this.open(group, group.opening);
    }
    if (visit === this.openGroup) return;
    if (!visit.variable) {
      visit.variable = this.names.from(`${user.name ?? 'first'} visit`, 'visit');
      visit.opening.code = `const ${visit.variable} = ${visit.opening.code}`;
    }
    this.open(visit, { code: `feature.resume(${visit.variable}, () => {`, from });
  }

  private open(group: Group, opening: GeneratedLine): void {
    if (this.openGroup) this.groups.push({ code: '});' });
    this.groups.push({ code: '' }, opening);
    this.openGroup = group;
  }
}
