import { inspect } from 'node:util';
import { AssertionError } from 'chai';
import { setImmediate } from '../../base/clock';
import { messageOf } from '../../base/message-of';
import { evaluateIn, portableSource } from '../../dsl/browser/evaluate';
import type { Query } from '../../dsl/query/query';
import { subjectOf } from '../../dsl/calls/subject';
import { contains } from './assert';
import { dispatchMouseEvent, readContents, readProperty } from './in-page';

const PROPERTIES =
  `action alt checked className clientHeight clientLeft clientTop clientWidth disabled
  enctype height href id innerHTML length maxLength media method name nodeName nodeValue offsetHeight
  offsetLeft offsetTop offsetWidth options outerHTML outerText readOnly rel scrollHeight scrollLeft
  scrollTop scrollWidth selectedIndex size src style tagName target textContent title type value width`.split(
    /\s+/,
  );

/** The events that one real gesture stands for. Any other is dispatched by script. */
const GESTURES: Record<string, 'click' | 'doubleClick' | 'rightClick' | 'hover' | undefined> = {
  click: 'click',
  dblclick: 'doubleClick',
  doubleclick: 'doubleClick',
  contextmenu: 'rightClick',
  mousemove: 'hover',
  mouseover: 'hover',
  mouseenter: 'hover',
};

/** Runs a callback as part of the case that asked for it. */
export type Resume = (block: (...args: unknown[]) => unknown) => (error?: Error) => void;

/** Lotte's optional arguments are told apart by their types. */
const sorted = (args: unknown[]) => ({
  index: (args.find((argument) => typeof argument === 'number') ?? 0) as number,
  message: args.find((argument) => typeof argument === 'string') as string | undefined,
  block: args.find((argument) => typeof argument === 'function') as (() => unknown) | undefined,
});

function withMessage<T>(error: T, message: string | undefined): T {
  if (message && error instanceof Error) error.message = `${message}\n  ${messageOf(error)}`;
  return error;
}

function expose(prototype: object, name: string): void {
  if (name in prototype) return;
  Object.defineProperty(prototype, name, {
    get(this: DocumentQuery) {
      return this.attr(name);
    },
    // Without a setter, sloppy-mode code would lose the assignment silently.
    set() {
      throw new TypeError(`Cannot set "${name}": setting a property that has only a getter`);
    },
  });
}

/** Lotte's `$`, over a query. */
export class DocumentQuery {
  readonly #query: Query;
  readonly #resume: Resume;

  constructor(query: Query, resume: Resume) {
    this.#query = query;
    this.#resume = resume;
  }

  attr(...args: [string] | [number, string]): unknown {
    const { index, message: name } = sorted(args);
    return this.#inPage(this.#query, readProperty, index, name);
  }

  /** Holds for every query of the file. */
  passthru(...names: string[]): this {
    for (const name of names) expose(Object.getPrototypeOf(this) as object, name);
    return this;
  }

  click(...args: unknown[]): this {
    return this.mouse({ type: 'click' }, ...args);
  }

  mouse(event: { type: string }, ...args: unknown[]): this {
    if (typeof event?.type !== 'string')
      throw new TypeError(`mouse needs an event such as { type: 'click' }, not ${inspect(event)}.`);
    const { index, message, block } = sorted(args);
    const element = this.#query.at(index);
    const gesture = Object.hasOwn(GESTURES, event.type) ? GESTURES[event.type] : undefined;
    const resume = block && this.#resume(block);
    const callback = resume && ((error?: Error) => resume(withMessage(error, message)));
    return this.#explaining(message, () => {
      // With no element, there is nothing to wait for a navigation from.
      if (callback && !element.present) element.should.be.present;
      if (gesture) return element[gesture](callback);
      element.hover();
      this.#inPage(element, dispatchMouseEvent, event.type);
      if (callback) setImmediate(callback);
    });
  }

  input(value: string, ...args: unknown[]): this {
    const { index, message } = sorted(args);
    return this.#explaining(message, () => this.#query.at(index).fill(value));
  }

  contains(...args: unknown[]): this {
    const [pattern, message] = args.toReversed();
    if (pattern === undefined) throw new TypeError('contains needs a string or a RegExp.');
    const contents = this.#inPage(this.#query, readContents) as string[];
    const found =
      contents.length === 0
        ? 'nothing matches'
        : `it holds ${inspect(contents, { maxStringLength: 200, maxArrayLength: 5 })}`;
    return this.#assert(
      contents.some((content) => contains(content, pattern)),
      message,
      `to contain ${inspect(pattern)}, but ${found}`,
    );
  }

  each(...args: unknown[]): this {
    return this.#test(this.#query, args);
  }

  first(...args: unknown[]): this {
    return this.nth(0, ...args);
  }

  last(...args: unknown[]): this {
    return this.nth(-1, ...args);
  }

  nth(index: number, ...args: unknown[]): this {
    return this.#test(this.#query.at(index), args);
  }

  #test(query: Query, args: unknown[]): this {
    const [block, message] = args.toReversed();
    if (typeof block !== 'function' && typeof block !== 'string')
      throw new TypeError('The test of an element must be a function.');
    const everyOne = `async (elements) => (await Promise.all(elements.map((element, index) => (${portableSource(block)}\n).call(element, element, index)))).map(Boolean)`;
    const verdicts = this.#inPage(query, everyOne) as boolean[];
    const why =
      verdicts.length === 0
        ? 'nothing matches'
        : verdicts.length === 1
          ? 'it did not'
          : `item [${verdicts.indexOf(false)}] did not`;
    return this.#assert(
      verdicts.length > 0 && !verdicts.includes(false),
      message,
      `to pass the test, but ${why}`,
      query,
    );
  }

  #assert(holds: boolean, message: unknown, words: string, query = this.#query): this {
    if (holds) return this;
    const own = `Expected ${subjectOf(query).description} ${words}.`;
    throw new AssertionError(typeof message === 'string' && message ? `${message}\n  ${own}` : own);
  }

  #explaining(message: string | undefined, action: () => unknown): this {
    try {
      action();
    } catch (error) {
      throw message ? new AssertionError(`${message}\n  ${messageOf(error)}`) : error;
    }
    return this;
  }

  #inPage(query: Query, ...codeAndArguments: unknown[]): unknown {
    const { tab, locator } = subjectOf(query);
    return evaluateIn(tab, codeAndArguments, locator);
  }
}

for (const name of PROPERTIES) expose(DocumentQuery.prototype, name);
