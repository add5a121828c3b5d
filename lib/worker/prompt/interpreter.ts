import { inspect } from 'node:util';
import { messageOf } from '../../base/message-of';
import { didYouMean } from '../../base/text/nearest';
import { parseSelector } from '../../base/text/parse-selector';
import type { Call } from '../../bridge/messages';
import { Browser } from '../../dsl/browser/browser';
import { RunningTest } from '../../dsl/calls/running-test';
import { callDriver } from '../../dsl/calls/driver';
import { subjectOf, wholePage, type Subject } from '../../dsl/calls/subject';
import type { TabHandle } from '../../dsl/calls/tab-handle';
import type { Context } from '../../dsl/context';
import { Memory } from '../../dsl/memory';
import { Query } from '../../dsl/query/query';
import type { Selector } from '../../dsl/query/selector';
import { outlineText, readOutline } from '../../dsl/query/outline';
import { writeQuery } from '../../dsl/query/write-query';
import { OPENERS } from '../../formats/spec/parsing/parse-statement';
import { isSpecLine, parseLine, type Actor, type SpecLines } from '../../formats/spec/spec-lines';
import { writeTarget } from '../../formats/spec/write-target';
import { outsideTest, type Outcome } from './outside-test';

export type { Outcome };

const IDENTIFIER = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;
export const DECLARATION = /^(?:const|let|var)\s+([\p{L}_$][\p{L}\p{N}_$]*)\s*=(.*)$/su;

/** What was declared at the prompt. It lasts from one stop to the next. */
const variables: Record<string, unknown> = {};

/** Highlights the matches in the page, and says what they are. */
export function showMatches(
  { tab, locator }: Pick<Subject, 'tab' | 'locator'>,
  scrolls: boolean,
): string {
  const described = { what: 'find the matches', isUnreported: true };
  const { count, lines } = tab.call('highlightMatches', { locator, scrolls }, described);
  const heading = count === 0 ? 'No match.' : count === 1 ? '1 match:' : `${count} matches:`;
  return [heading, ...lines].join('\n');
}

/** A line that has worked. */
export interface Success {
  typed: string;
  actor: Actor;
  /** The calls that it made on tabs. */
  calls: Call[];
  /** For a .spec line: its form in a file, and its code. */
  specLine?: { text: string; area?: string; calls: string[] };
}

/** Runs what is typed at the prompt as one of a feature's users: a selector, a .spec line or code. */
export class Interpreter {
  /** The variable of each user that `as` has made, by name. */
  readonly furtherUsers = new Map<string, string>();
  private readonly memory = Memory.latest ?? new Memory();
  private context: Context | undefined;
  private browser: Browser | undefined;

  constructor(
    private readonly contexts: Context[],
    private readonly specLines: SpecLines,
    tab: TabHandle | undefined,
    /** Set while a test is being written. `as` then creates a user who does not exist yet. */
    private readonly onSuccess?: (success: Success) => void,
  ) {
    this.context =
      contexts.find(({ browser }) => subjectOf(browser).tab.user === tab?.user) ?? contexts[0];
    // The test may have stopped in a popup.
    this.browser = tab ? new Browser(wholePage(tab)) : this.context?.browser;
    specLines.actorNamed = (name) => this.actorNamed(name);
  }

  get userNames(): string[] {
    return [...new Set(this.contexts.map(({ name }) => name))];
  }

  /** Who is acting, and in what part of the page. */
  get label(): string {
    const { area } = this.specLines;
    const name =
      this.onSuccess && this.context === this.contexts[0] ? '' : (this.context?.name ?? 'test');
    return `${[name, area].filter(Boolean).join(' ')}> `;
  }

  /** What can be typed, with the names that are on the page now. */
  completions(): string[] {
    const names: string[] = [];
    outsideTest(() => {
      for (const { locator } of readOutline(subjectOf(this.window.now), true))
        if (locator) names.push(writeTarget(locator), writeQuery(locator));
      return '';
    });
    const users = this.userNames.map((name) => `as ${name}`);
    const calls = this.specLines.callable.map((name) => `do ${name}`);
    return [...OPENERS, ...users, ...calls, 'browser.', 'context.', ...names];
  }

  run(line: string): Outcome {
    callDriver('clearHighlights', {});
    const [, name, rest] = /^as\s+([^:]+?)\s*(?::\s*(.*))?$/is.exec(line) ?? [];
    if (name === undefined) return this.attempt(line);
    const before = [this.context, this.browser] as const;
    const becoming = outsideTest(() => (this.become(name.replace(/^(['"])(.*)\1$/, '$2')), ''));
    if (!rest || becoming.hasFailed) return becoming;
    const outcome = this.attempt(rest);
    [this.context, this.browser] = before;
    return outcome;
  }

  private get actor(): Actor {
    const name = this.context?.name ?? '';
    return { name, variable: this.furtherUsers.get(name) };
  }

  /** The window that .spec lines and selectors apply to. */
  private get window(): Browser {
    if (!this.browser) throw new Error('This test is in no feature, and so has no page.');
    return this.evaluate(this.specLines.windowsOf(this.actor).place.browser) as Browser;
  }

  private contextNamed(name: string): Context | undefined {
    return this.contexts.findLast((one) => one.name.toLowerCase() === name.toLowerCase());
  }

  private become(name: string): void {
    let context = this.contextNamed(name);
    if (!context && this.onSuccess) {
      context = this.contexts[0]?.newContext(name);
      this.furtherUsers.set(name, this.specLines.variables.from(name, 'user'));
    }
    if (!context) {
      const advice =
        didYouMean(name, this.userNames) || ` There are: ${this.userNames.join(', ')}.`;
      throw new Error(`There is no user "${name}".${advice}`);
    }
    [this.context, this.browser] = [context, context.browser];
  }

  /** For a define, whose users come into being as they do in a file. */
  private actorNamed(wanted: string): Actor {
    const { name = wanted } =
      this.contextNamed(wanted) ?? this.contexts[0]?.newContext(wanted) ?? {};
    if (name !== this.context?.name && !this.furtherUsers.has(name))
      this.furtherUsers.set(name, this.specLines.variables.from(name, 'user'));
    return { name, variable: this.furtherUsers.get(name) };
  }

  private attempt(typed: string): Outcome {
    const success: Success = { typed, actor: this.actor, calls: [] };
    const restoreWindows = this.specLines.windowsOf(success.actor).remember();
    const outcome = outsideTest(
      () => this.interpret(typed, success),
      (call) => success.calls.push(call),
    );
    if (outcome.hasFailed) restoreWindows();
    else if (success.typed) this.onSuccess?.(success);
    return outcome;
  }

  /** Fills `success` in. A line that only looks at the page has its `typed` emptied. */
  private interpret(line: string, success: Success): string {
    const [, outlined] = /^\.outline(?:\s+(.*)|$)/s.exec(line) ?? [];
    const query = this.queryFor(outlined ?? line);
    const isLook = !!query || /^(\.outline|query)(\s|:?$)/i.test(line);
    if (isLook) success.typed = '';
    if (/^\.outline(\s|$)/.test(line)) {
      const subject = subjectOf(query ?? (outlined ? this.find(outlined) : this.window));
      return outlineText(readOutline(subject), writeTarget) || 'Nothing here can be used.';
    }
    if (query) return this.describe(query);
    if (isSpecLine(line)) return this.runSpecLine(line, success);
    try {
      return this.describe(this.evaluate(line));
    } catch (error) {
      const isNoCode = error instanceof SyntaxError || error instanceof ReferenceError;
      // A line with a call in it was surely meant as code, and part of it may have run.
      if (!isNoCode || /(?<![:\w-])[\w$.]+\(/.test(line)) throw error;
      success.typed = '';
      return this.tryAsCss(line, error);
    }
  }

  private runSpecLine(line: string, success: Success): string {
    const { specLines, actor } = this;
    const calls = specLines.toCode(line, actor);
    for (const call of calls) this.evaluate(call);
    if (!success.typed) return '';
    const statement = parseLine(line);
    // A file runs faster than a person types, so in the file this observation has to wait.
    const mustWait = statement.type === 'observation' && !statement.after;
    const text = `${mustWait ? 'after ' : ''}${statement.source}`;
    success.specLine = {
      text,
      area: specLines.area,
      calls: mustWait ? specLines.toCode(text, actor) : calls,
    };
    return calls.length > 0 ? 'ok' : '';
  }

  /** For a line that is a selector and no more. */
  private queryFor(line: string): Query | undefined {
    const selector = parseSelector(line);
    if (selector) return this.find(selector as Selector);
    const code = isSpecLine(line) && this.specLines.toQuery(line, this.actor);
    return code ? (this.evaluate(code) as Query) : undefined;
  }

  private tryAsCss(line: string, asCode: Error): string {
    const { output } = outsideTest(() => this.describe(this.find(line)));
    if (/^\d+ match/.test(output)) return output;
    const [, word = ''] = /^([a-z]+)\s+\w+\s+'/i.exec(line) ?? [];
    const advice = (word && didYouMean(word, OPENERS)) || ' Type help for what can be typed here.';
    throw new Error(`As CSS: ${output}\nAs code: ${messageOf(asCode)}.${advice}`);
  }

  private find(selector: Selector): Query {
    const [{ $ }, { area }] = [this.window, this.specLines];
    return area ? $(area).scope.find(selector) : $(selector);
  }

  private evaluate(code: string): unknown {
    const [, name, value] = DECLARATION.exec(code) ?? [];
    if (name && value) return (variables[name] = this.evaluate(value));
    const users = this.contexts.filter(
      (one) => IDENTIFIER.test(one.name) && !(one.name in globalThis),
    );
    const scope = {
      ...Object.fromEntries(users.map((one) => [one.name, one])),
      ...Object.fromEntries(
        [...this.furtherUsers].map(([user, variable]) => [
          variable,
          this.contexts.find((one) => one.name === user),
        ]),
      ),
      memory: this.memory,
      context: this.context,
      browser: this.browser,
      $: this.browser?.$,
      ...variables,
    };
    const run = new Function('with (arguments[0]) return eval(arguments[1])');
    return run(Object.setPrototypeOf(scope, null), code) as unknown;
  }

  private describe(value: unknown): string {
    if (value instanceof Query && !this.hasActed) return showMatches(subjectOf(value), true);
    if (value instanceof Promise) {
      value.catch(() => {});
      return 'That gave a promise, which cannot settle while the test is paused.';
    }
    const isAssertion = value?.constructor?.name === 'Assertion';
    if (value === undefined || value instanceof Query || isAssertion) return 'ok';
    if (typeof value === 'string' && value.includes('\n')) return value;
    return value instanceof Browser ? `a browser at ${value.url}` : inspect(value, { depth: 3 });
  }

  /** An action gives its query back, whose matches are then of no interest. */
  private get hasActed(): boolean {
    return (RunningTest.current?.users.size ?? 0) > 0;
  }
}
