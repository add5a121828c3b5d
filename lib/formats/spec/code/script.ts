import { literal } from '../../../base/text/literal';
import type { Compilation } from '../compilation';
import type { Statement, StatementOf } from '../tree';
import { asStep, conditionOf, onlyIf, withFunction, type GeneratedLine } from './lines';
import type { Standing } from './standing';
import type { UserSource } from './users';
import { Walker, type Structural } from './walker';

/** Writes lines that run straight through and stop at their first failure: a scenario's, a block's or the prompt's. */
export class Script extends Walker {
  readonly tags: string[] = [];
  private lines: GeneratedLine[] = [];
  /** They go above the lines of their test or their define, so that a failure among those cannot keep them from running. */
  private cleanUps: GeneratedLine[] = [];

  /** In a `document` the code of other blocks may have visited a page. At the `prompt` each line is run by itself. */
  constructor(
    compilation: Compilation,
    users: UserSource,
    private readonly where: 'file' | 'document' | 'prompt' = 'file',
  ) {
    super(compilation, users);
    this.checksVisits = where === 'file';
    this.canAwait = where !== 'prompt';
  }

  write(
    statements: Statement[],
    at: Standing,
  ): { cleanUps: GeneratedLine[]; lines: GeneratedLine[] } {
    return this.gather(() => this.walk(statements, at));
  }

  /** The call that has these lines run when the test, or its suite, ends. */
  afterwards(statement: StatementOf<'afterwards'>, at: Standing): GeneratedLine[] {
    this.compilation.rely('defer', statement);
    const { cleanUps, lines } = this.inFirstWindows(() => this.write(statement.body, at));
    return withFunction('context.defer(', [...cleanUps, ...lines], at.source.placeOf(statement));
  }

  protected line(statement: Statement, at: Standing): void {
    const from = at.source.placeOf(statement);
    const { env } = this.compilation.surroundings;
    if (this.where === 'prompt' && !at.projects.includes(env?.project ?? '')) return;
    this.lines.push(...this.callsFor(statement, at).map((call) => ({ code: `${call};`, from })));
  }

  protected structure(statement: Structural, at: Standing): void {
    if (statement.type === 'tags') this.tags.push(...statement.tags);
    // The last to be deferred runs first.
    if (statement.type === 'afterwards')
      this.cleanUps.unshift(...onlyIf(at.conditions, this.afterwards(statement, at)));
  }

  protected enclose(kind: 'on' | 'do', { callers, conditions }: Standing, walk: () => void): void {
    if (this.where === 'prompt') return walk();
    const { cleanUps, lines } = this.gather(walk);
    const caller = callers.at(-1);
    if (kind === 'do' && caller)
      return void this.lines.push(...asStep(caller.title, [...cleanUps, ...lines], caller.from));
    this.cleanUps.unshift(...cleanUps);
    this.lines.push(...onlyIf(conditions.slice(-1), lines));
  }

  private gather(walk: () => void): { cleanUps: GeneratedLine[]; lines: GeneratedLine[] } {
    const outer = [this.lines, this.cleanUps] as const;
    const own = { lines: (this.lines = []), cleanUps: (this.cleanUps = []) };
    walk();
    [this.lines, this.cleanUps] = outer;
    return own;
  }
}

/** Where all that a test does is under `on` lines, it is skipped in the other projects, and does not pass there. */
export function skipElsewhere(statements: Statement[]): GeneratedLine[] {
  const doing = statements.filter(
    ({ type }) => !/^(tags|examples|afterwards|require|use|define|parallel)$/.test(type),
  );
  const limits = doing.filter((one) => one.type === 'on');
  if (limits.length === 0 || limits.length < doing.length) return [];
  const reason = `Only ${limits.map(({ source }) => source.replace(/\s*:$/, '')).join(', and ')}`;
  return [
    { code: `if (!(${limits.map(conditionOf).join(' || ')})) context.skip(${literal(reason)});` },
  ];
}
