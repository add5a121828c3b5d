import { inspect } from 'node:util';
import { messageOf } from '../../base/message-of';
import { didYouMean } from '../../base/text/nearest';
import { parseSelector } from '../../base/text/parse-selector';
import { Browser } from '../../dsl/browser/browser';
import { Activity } from '../../dsl/calls/activity';
import { callDriver } from '../../dsl/calls/driver';
import { subjectOf, wholePage, type Subject } from '../../dsl/calls/subject';
import type { TabHandle } from '../../dsl/calls/tab-handle';
import type { Context } from '../../dsl/context';
import { host } from '../../dsl/host';
import { Query } from '../../dsl/query/query';
import type { Selector } from '../../dsl/query/selector';
import { isSpecLine, type SpecLines } from './spec-lines';

const IDENTIFIER = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;
const DECLARATION = /^(?:const|let|var)\s+([\p{L}_$][\p{L}\p{N}_$]*)\s*=(.*)$/su;

/** What was declared at the prompt. It lasts from one stop to the next. */
const variables: Record<string, unknown> = {};

/** Outlines the matches in the page, and says what they are. */
export function showMatches(
  { tab, locator }: Pick<Subject, 'tab' | 'locator'>,
  scrolls: boolean,
): string {
  const described = { what: 'find the matches', once: true, quiet: true };
  const { count, lines } = tab.call('markMatches', { locator, scrolls }, described);
  const heading = count === 0 ? 'No match.' : count === 1 ? '1 match:' : `${count} matches:`;
  return [heading, ...lines].join('\n');
}

/** Runs `work` apart from the test: on a clock of its own, and with no effect on the test's outcome. */
export function aside(work: () => string): string {
  const paused = Activity.current;
  const activity = new Activity({
    timeout: () => host.settings.timeout,
    takesDone: false,
    onFailure() {},
    onStep() {},
  });
  try {
    const output = work();
    return activity.failure ? `${output}\n${messageOf(activity.failure.error)}` : output;
  } catch (error) {
    return messageOf(error);
  } finally {
    activity.end();
    Activity.current = paused;
  }
}

/** Runs what is typed at the prompt as one of a feature's users: a selector, a .spec line or code. */
export class Interpreter {
  private context: Context | undefined;
  private browser: Browser | undefined;

  constructor(
    private readonly contexts: Context[],
    private readonly specLines: SpecLines,
    tab: TabHandle | undefined,
  ) {
    this.context =
      contexts.find(({ browser }) => subjectOf(browser).tab.user === tab?.user) ?? contexts[0];
    // The test may have stopped in a popup.
    this.browser = tab ? new Browser(wholePage(tab)) : this.context?.browser;
  }

  get userNames(): string[] {
    return [...new Set(this.contexts.map(({ name }) => name))];
  }

  /** Who is acting, and in what part of the page. */
  get label(): string {
    const { area } = this.specLines;
    return `${this.context?.name ?? 'test'}${area ? ` ${area}` : ''}> `;
  }

  /** Gives what to print. */
  run(line: string): string {
    return aside(() => {
      callDriver('clearMarks', {});
      const [, name, rest] = /^as\s+([^:]+?)\s*(?::\s*(.*))?$/is.exec(line) ?? [];
      if (name === undefined) return this.interpret(line);
      const before = [this.context, this.browser] as const;
      this.become(name.replace(/^(['"])(.*)\1$/, '$2'));
      try {
        return rest ? this.interpret(rest) : '';
      } finally {
        if (rest) [this.context, this.browser] = before;
      }
    });
  }

  private become(name: string): void {
    const context = this.contexts.findLast((one) => one.name.toLowerCase() === name.toLowerCase());
    if (!context) {
      const advice =
        didYouMean(name, this.userNames) || ` There are: ${this.userNames.join(', ')}.`;
      throw new Error(`There is no user "${name}".${advice}`);
    }
    [this.context, this.browser] = [context, context.browser];
  }

  private interpret(line: string): string {
    const selector = parseSelector(line);
    if (selector) return this.describe(this.find(selector as Selector));
    if (isSpecLine(line)) {
      const calls = this.specLines.toCode(line);
      for (const call of calls) this.evaluate(call);
      return calls.length > 0 ? 'ok' : '';
    }
    try {
      return this.describe(this.evaluate(line));
    } catch (error) {
      const isNoCode = error instanceof SyntaxError || error instanceof ReferenceError;
      // With a call in it, some of it may have run, and it was surely meant as code.
      if (!isNoCode || /(?<![:\w-])[\w$.]+\(/.test(line)) throw error;
      return this.tryAsCss(line, error);
    }
  }

  private tryAsCss(line: string, asCode: Error): string {
    const output = aside(() => this.describe(this.find(line)));
    if (/^\d+ match/.test(output)) return output;
    return `As CSS: ${output}\nAs code: ${messageOf(asCode)}. Type help for what can be typed here.`;
  }

  private find(selector: Selector): Query {
    if (!this.browser) throw new Error('This test is in no feature, and so has no page.');
    const { area } = this.specLines;
    return area ? this.browser.$(area).scope.find(selector) : this.browser.$(selector);
  }

  private evaluate(code: string): unknown {
    const [, name, value] = DECLARATION.exec(code) ?? [];
    if (name && value) return (variables[name] = this.evaluate(value));
    const users = this.contexts.filter(
      (one) => IDENTIFIER.test(one.name) && !(one.name in globalThis),
    );
    const scope = {
      ...Object.fromEntries(users.map((one) => [one.name, one])),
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
    return value instanceof Browser ? `a browser at ${value.url}` : inspect(value, { depth: 3 });
  }

  /** An action gives its query back, whose matches are then of no interest. */
  private get hasActed(): boolean {
    return (Activity.current?.users.size ?? 0) > 0;
  }
}
