import { assertShape, shape } from '../../base/shape';
import type { Reading } from '../../bridge/locator';
import type { Box } from '../../bridge/records';
import { evaluateIn } from '../browser/evaluate';
import { takeScreenshot, type ScreenshotOptions } from '../browser/screenshot';
import { RunningTest } from '../calls/running-test';
import {
  narrowed,
  searched,
  subjectOf,
  subjects,
  timed,
  waitingFor,
  type Subject,
} from '../calls/subject';
import { toText, type TextMatch } from '../pattern';
import { toCondition } from './condition';
import { filtered, joined } from './filter';
import { outlineText, readOutline } from './outline';
import { QueryActions } from './query-actions';
import { describeSelector, toFinder, type Selector } from './selector';

/**
 * Describes elements. Nothing is looked up until the query is used.
 * @example $({ link: 'Home' }).click();
 */
export type QueryFunction = (selector: Selector) => Query;

/** A condition for `wait.until` and `wait.while`. */
export type Condition = (() => boolean) & { message?: string };

/** What `query.filter` keeps. All that is given must hold. */
export interface Filter {
  /** Its text contains this. */
  text?: TextMatch;
  /** Something inside it matches this. */
  has?: Selector | Query;
  /** Nothing inside it matches this. */
  hasNot?: Selector | Query;
  visible?: boolean;
}

const INDEXING: ProxyHandler<Query> = {
  get: (query, key, self: Query): unknown =>
    typeof key === 'string' && /^\d+$/.test(key)
      ? self.at(Number(key))
      : Reflect.get(query, key, self),
};

/** @internal */
export function createQuery(subject: Subject): Query {
  const query = new Proxy(new Query(), INDEXING);
  subjects.set(query, subject);
  return query;
}

/** @internal */
export const queryFunctionFor =
  (subject: Subject): QueryFunction =>
  (selector) =>
    createQuery(searched(subject, selector));

function read<T>(query: Query, reading: Reading, orFalse = false): T {
  const { tab, locator, description } = subjectOf(query);
  const name = 'name' in reading ? `the ${reading.of} "${reading.name}"` : `"${reading.of}"`;
  const described = { what: `read ${name} of ${description}` };
  return tab.call('read', { locator, reading, orFalse }, described) as T;
}

/** The elements that match a selector, found afresh at each use. Reads concern the first that a person could use. */
export class Query extends QueryActions {
  readonly [index: number]: Query;
  /**
   * Begins an assertion, which tries again until it holds.
   * @example $('h1').should.have.text('Cart');
   */
  declare should: Chai.Assertion;

  /** How many elements match, at once. */
  get length(): number {
    const { tab, locator, description } = subjectOf(this);
    return tab.call('count', { locator }, { what: `count ${description}` });
  }

  /** Whether any element matches, at once. */
  get present(): boolean {
    return this.length > 0;
  }

  /** The element's `textContent`, even if it is hidden. It waits for the element, and throws if none comes. */
  get text(): string {
    return read(this, { of: 'text' });
  }

  /**
   * The text that each visible match shows, read once the page is idle.
   * @example $('li').texts.should.include('Milk');
   */
  get texts(): string[] {
    const { tab, locator, description } = subjectOf(this);
    return tab.call('texts', { locator }, { what: `read the texts of ${description}` });
  }

  /** What the field holds. It waits for the element. */
  get value(): string {
    return read(this, { of: 'value' });
  }

  /** Whether it can be seen. It waits for the element to exist. */
  get visible(): boolean {
    return read(this, { of: 'visible' });
  }

  /** Whether it is checked. It waits for the element. */
  get checked(): boolean {
    return read(this, { of: 'checked' });
  }

  /** Whether it is neither `disabled` nor inside something `aria-disabled`. It waits for the element. */
  get enabled(): boolean {
    return read(this, { of: 'enabled' });
  }

  /** Whether it has the keyboard's focus. It waits for the element. */
  get focused(): boolean {
    return read(this, { of: 'focused' });
  }

  /**
   * Where the element is drawn, from the window's corner. It waits until it is visible, and does not scroll.
   * @example $('aside').box.width.should.be.below(300);
   */
  get box(): Box {
    const { tab, locator, description } = subjectOf(this);
    return tab.call('box', { locator }, { what: `read the box of ${description}` });
  }

  /** `null` if the element has no such attribute. */
  attr(name: string): string | null {
    return read(this, { of: 'attribute', name: toText(name, "The attribute's name") });
  }

  /** The computed value of a CSS property. */
  style(name: string): string {
    return read(this, { of: 'style', name: toText(name, "The property's name") });
  }

  /**
   * Conditions that answer at once, and are false while the element is missing.
   * @example wait.while($('.spinner').is.visible);
   */
  get is(): Record<'present' | 'visible' | 'checked' | 'enabled' | 'focused', Condition> {
    const { description } = subjectOf(this);
    const condition = (state: string, test: () => boolean): Condition =>
      toCondition(`${description} is ${state}`, test);
    const state = (of: 'visible' | 'checked' | 'enabled' | 'focused'): Condition =>
      condition(of, () => read(this, { of }, true));
    return {
      present: condition('present', () => this.present),
      visible: state('visible'),
      checked: state('checked'),
      enabled: state('enabled'),
      focused: state('focused'),
    };
  }

  /** The match at an index, as `query[index]` gives. A negative one counts from the end. */
  at(index: number): Query {
    assertShape(index, shape('a whole number', Number.isInteger), 'The index');
    const subject = subjectOf(this);
    const which = { 0: 'the first', '-1': 'the last' }[index] ?? `item [${index}] of`;
    return createQuery(
      narrowed(subject, `${which} ${subject.description}`, { kind: 'nth', index }),
    );
  }

  /** The first match in page order, even a hidden one. */
  get first(): Query {
    return this.at(0);
  }

  /** The last match in page order, even a hidden one. */
  get last(): Query {
    return this.at(-1);
  }

  /**
   * The match that an action would take, as a place to look in. While it is missing, every assertion on it or in it
   * fails, also one with `not`.
   * @example $('#cart').scope.find('.item').should.not.be.present;
   */
  get scope(): Query {
    const subject = subjectOf(this);
    const { description } = subject;
    return createQuery(
      narrowed(subject, description, { kind: 'preferred' }, { kind: 'required', description }),
    );
  }

  /**
   * The same query, with reads, assertions and actions that look at once in place of waiting.
   * @example $('.error').now.should.not.be.present;
   */
  get now(): Query {
    return createQuery(timed(subjectOf(this), { look: 'now' }));
  }

  /**
   * As `now`, but an assertion takes its one look when the page is idle.
   * @example $('.result').once.should.have.text('Declined');
   */
  get once(): Query {
    return createQuery(timed(subjectOf(this), { look: 'once' }));
  }

  /**
   * The same query, whose reads, assertions and actions first wait until the page is idle, even
   * where the test has seen a loading state.
   * @example $({ text: 'Milk' }).whenIdle.should.be.visible; // not only until the server refuses it
   */
  get whenIdle(): Query {
    return createQuery(timed(subjectOf(this), { whenIdle: true }));
  }

  /**
   * The same query, whose assertions let the test go on when they fail. It then fails at its end, with every message.
   * @example $('h1').soft.should.have.text('Receipt');
   */
  get soft(): Query {
    return createQuery(timed(subjectOf(this), { isSoft: true }));
  }

  /**
   * The same query, waiting this many milliseconds in place of `config.wait`. The test's timeout still holds.
   * @example $('.report').waiting(8000).should.be.visible;
   */
  waiting(milliseconds: number): Query {
    return createQuery(waitingFor(subjectOf(this), milliseconds));
  }

  /**
   * For each of these elements, the nearest one around it, or itself, that matches a selector.
   * @example $({ text: 'Milk' }).closest('tr').find({ button: 'Remove' }).click();
   */
  closest(selector: Selector): Query {
    const subject = subjectOf(this);
    const step = { kind: 'closest', finder: toFinder(selector) } as const;
    const description = `${describeSelector(selector)} around ${subject.description}`;
    return createQuery(narrowed(subject, description, step));
  }

  /** The elements inside these that match a selector. */
  find(selector: Selector): Query {
    return createQuery(searched(subjectOf(this), selector));
  }

  /**
   * Those of these elements that have some text or content, or are visible.
   * @example $('tr').filter({ text: 'Milk' }).find({ button: 'Remove' }).click();
   */
  filter(filter: Filter): Query {
    return createQuery(filtered(subjectOf(this), filter));
  }

  /**
   * These elements and those of a selector or another query, in page order.
   * @example $({ button: 'Sign in' }).or({ link: 'Sign in' }).click();
   */
  or(other: Selector | Query): Query {
    return createQuery(joined(subjectOf(this), other));
  }

  /**
   * Runs a function in the page, on the match that an action would take, once there is one. It cannot see the test's
   * variables: pass them as arguments.
   * @example $('video').evaluate((video: HTMLVideoElement, time) => (video.currentTime = time), 30);
   */
  evaluate<Args extends unknown[], Result>(
    // The type of the element is the caller's to say, and a project need not have the DOM's types.
    // eslint-disable-next-line @typescript-eslint/no-explicit-any
    code: (element: any, ...args: Args) => Result,
    ...args: Args
  ): Awaited<Result> {
    if (typeof code !== 'function') throw new TypeError('evaluate needs a function.');
    const { tab } = subjectOf(this);
    return evaluateIn(tab.timing.look ? tab.waiting(0) : tab, [
      code,
      this,
      ...args,
    ]) as Awaited<Result>;
  }

  /**
   * A `$` for the page inside this frame.
   * @example $('iframe').frame()({ button: 'Pay' }).click();
   */
  frame(): QueryFunction {
    const { locator, description, ...rest } = subjectOf(this);
    const inside = { frames: [...locator.frames, locator.steps], steps: [] };
    return queryFunctionFor({ ...rest, locator: inside, description: `the frame ${description}` });
  }

  /** Calls `visit` for each element that matches now. */
  each(visit: (element: Query, index: number) => unknown): this {
    for (const [index, element] of [...this].entries()) {
      const result = visit(element, index);
      if (result instanceof Promise) RunningTest.require().follow(result);
    }
    return this;
  }

  *[Symbol.iterator](): Iterator<Query> {
    for (let index = 0, length = this.length; index < length; index++) yield this.at(index);
  }

  /** A PNG of the element, also written to a file if given a path. */
  screenshot(options: string | Pick<ScreenshotOptions, 'path'> = {}): Buffer {
    const { tab, locator, description } = subjectOf(this);
    return takeScreenshot(tab, description, options, locator);
  }

  /**
   * As `browser.outline()`, for this element and what is in it.
   * @example console.log($('form').outline());
   */
  outline(): string {
    return outlineText(readOutline(subjectOf(this)));
  }

  override toString(): string {
    return `$(${subjectOf(this).description})`;
  }

  /** @internal Printing a query must not ask the page anything. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }
}
