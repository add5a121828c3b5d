/* eslint-disable prefer-rest-params */

type Callback = (...args: unknown[]) => unknown;

interface TestObject {
  name?: unknown;
  description?: unknown;
  setup?: Callback;
  test?: Callback;
  teardown?: Callback;
}

export interface Problem {
  message: string;
  stack: string;
}

/** What the page has to tell since it was last asked. */
export interface Status {
  /** The names of all the tests so far. */
  names: string[];
  random: boolean;
  /** Whether the latest test, or `after`, is still under way. */
  isBusy: boolean;
  /** Milliseconds until its last `async` times out. */
  due: number;
  /** Set for a test that has no `test` function, and made no assertion. */
  isEmpty: boolean;
  problems: Problem[];
  logs: string[];
  /** An address that a PhantomJS script wants to be run at. */
  opens: string;
}

/**
 * wru's API, and the little of Node and PhantomJS that its templates use. It is sent as source, so it stands
 * alone. Pages and tests may change any prototype, so once installed it calls no method that it has not kept:
 * no iterator, no `push`, and no `JSON.stringify` of an object.
 */
export function installWru(origin: string): void {
  const page = window as unknown as Record<string, unknown>;
  const { apply } = Reflect;
  const { create, defineProperty } = Object;
  const { setTimeout, clearTimeout, Error, String } = window;
  const { stringify } = JSON;
  const { isArray } = Array;
  const { now } = Date;
  const { indexOf } = String.prototype;

  interface List<T> {
    length: number;
    [index: number]: T;
  }
  const list = <T>(): List<T> =>
    defineProperty(create(null), 'length', { value: 0, writable: true }) as List<T>;
  const add = <T>(to: List<T>, item: T): void => void (to[to.length++] = item);
  const asJson = (items: List<string>): string => {
    let json = '';
    for (let at = 0; at < items.length; at++) json += (at ? ',' : '') + items[at];
    return `[${json}]`;
  };
  const textOf = (value: unknown): string => {
    try {
      return String(value);
    } catch {
      return 'a value that cannot be shown';
    }
  };

  const [tests, names] = [list<TestObject>(), list<string>()];
  let [problems, logs] = [list<string>(), list<string>()];
  let [assertions, waiting, due, opens, uncaught] = [0, 0, 0, '', ''];
  let [isBusy, isEmpty, hasBegun] = [false, false, false];
  /** Runs once the test under way has no `async` left. */
  let onIdle: (() => void) | undefined;

  const complain = (message: string, stack: unknown): void =>
    add(problems, `{"message":${stringify(message)},"stack":${stringify(textOf(stack))}}`);

  /** Gives whether `run` returned. */
  function guarded(
    run: Callback | undefined,
    self: unknown,
    args: ArrayLike<unknown>,
    result?: List<unknown>,
  ): boolean {
    try {
      const value = typeof run === 'function' ? (apply(run, self, args) as unknown) : undefined;
      if (result) add(result, value);
      // wru knows no promises, but an async function's failure must not be lost.
      const { then } = (value ?? create(null)) as { then?: unknown };
      if (!result && typeof then === 'function') {
        const end = hold('the promise that was returned', undefined, new Error());
        apply(then, value, [end, (error: unknown) => end() && thrown(error)]);
      }
      return true;
    } catch (error) {
      thrown(error);
      return false;
    }
  }

  function thrown(error: unknown): void {
    complain(
      error instanceof Error ? textOf(error) : `${textOf(error)} was thrown`,
      (error as Error | null)?.stack,
    );
  }

  function goOnIfIdle(): void {
    const next = waiting === 0 ? onIdle : undefined;
    if (next) onIdle = undefined;
    next?.();
  }

  /** Keeps the test from ending. Gives the function that lets it, which says whether it was in time. */
  function hold(
    what: string,
    given: unknown,
    origin: Error,
    onTimeout?: () => void,
  ): () => boolean {
    const timeout = (given as number) > 0 ? +(given as number) : +(wru.timeout as number) || 10_000;
    let isHeld = true;
    const release = (): boolean => {
      if (!isHeld) return false;
      isHeld = false;
      clearTimeout(timer);
      waiting--;
      setTimeout(goOnIfIdle);
      return true;
    };
    const timer = setTimeout(() => {
      onTimeout?.();
      complain(
        `Timed out after ${timeout} ms waiting for ${what}.${uncaught && ` The page had an uncaught error: ${uncaught}`}`,
        origin.stack,
      );
      release();
    }, timeout);
    waiting++;
    if (now() + timeout > due) due = now() + timeout;
    return release;
  }

  const wru: Record<string, unknown> = {
    timeout: 10_000,
    random: false,
    after: undefined,
    test(given: TestObject | TestObject[], after?: Callback): void {
      const all = isArray(given) ? given : [given];
      for (let at = 0; at < all.length; at++) {
        const one = all[at];
        if (!one) continue;
        const test = typeof one === 'function' ? { test: one, name: (one as Callback).name } : one;
        add(tests, test);
        add(names, stringify(textOf(test.name || test.description || `test ${tests.length}`)));
      }
      if (typeof after === 'function') wru.after = after;
    },
    assert(first: unknown, second: unknown): unknown {
      const isDescribed = arguments.length > 1;
      const value = isDescribed ? second : first;
      assertions++;
      if (!value)
        complain(`Assertion failed${isDescribed ? `: ${textOf(first)}` : '.'}`, new Error().stack);
      return value;
    },
    async(first: unknown, second: unknown, third: unknown): Callback {
      const isDescribed = typeof first !== 'function';
      const callback = (isDescribed ? second : first) as Callback;
      if (typeof callback !== 'function') throw new Error('wru.async needs a function.');
      let isLate = false;
      const what = isDescribed
        ? `an assertion in the async "${textOf(first)}"`
        : 'an assertion in an async';
      const release = hold(what, isDescribed ? third : second, new Error(), () => (isLate = true));
      return function (this: unknown) {
        // Its test has failed already, and the next one is not to be touched.
        if (isLate) return undefined;
        const before = assertions;
        const result = list();
        if (!guarded(callback, this, arguments, result) || assertions > before) release();
        return result[0];
      };
    },
    log: (text: unknown): void => add(logs, stringify(textOf(text))),
  };
  wru.wru = wru;

  function begin(work: () => void): void {
    isBusy = hasBegun = true;
    uncaught = '';
    setTimeout(work);
  }

  function whenIdle(next: () => void): void {
    onIdle = next;
    goOnIfIdle();
  }

  const own = {
    wru,
    run: (index: number): void =>
      begin(() => {
        const test = tests[index] as TestObject;
        const shared = [{}];
        const before = assertions;
        if (guarded(test.setup, test, shared)) guarded(test.test, test, shared);
        whenIdle(() => {
          guarded(test.teardown, test, shared);
          isEmpty = typeof test.test !== 'function' && assertions === before;
          whenIdle(() => (isBusy = false));
        });
      }),
    runAfter: (): void =>
      begin(() => {
        const { after } = wru;
        wru.after = undefined;
        guarded(after as Callback, wru, []);
        whenIdle(() => (isBusy = false));
      }),
    status(): string {
      const json = `{"names":${asJson(names)},"random":${!!wru.random},"isBusy":${isBusy},"due":${due - now()},"isEmpty":${isEmpty},"problems":${asJson(problems)},"logs":${asJson(logs)},"opens":${stringify(opens)}}`;
      problems = list();
      logs = list();
      return json;
    },
    open: (address: string): void => void (opens = address),
    /** Stands where a file had a copy of the library. That gave its functions to its argument. */
    library(holder?: Record<string, unknown>): unknown {
      const keys = ['wru', 'test', 'assert', 'async', 'log', 'timeout', 'random', 'after'];
      for (let at = 0; holder && typeof holder === 'object' && at < keys.length; at++) {
        const key = keys[at] as string;
        if (holder[key] !== undefined) continue;
        const access = create(null) as PropertyDescriptor;
        access.configurable = true;
        access.get = () => wru[key];
        access.set = (value) => (wru[key] = value);
        defineProperty(holder, key, access);
      }
      return wru;
    },
    /** A template puts its tests in a function called wru, for the library to call. */
    callTemplate(): void {
      if (tests.length === 0 && typeof page.wru === 'function')
        guarded(page.wru as Callback, page, [wru]);
    },
    guarded,
  };
  defineProperty(page, '__specfordWru', { value: own });
  page.wru = wru;
  addEventListener('error', ({ error, message, filename, lineno, colno }) => {
    uncaught = message;
    // A file that stops half way has defined only some of its tests.
    const isInOwnFile = apply(indexOf, filename || '', [origin]) === 0;
    if (!hasBegun && isInOwnFile)
      complain(message, (error as Error | null)?.stack ?? `${filename}:${lineno}:${colno}`);
  });
  addEventListener(
    'error',
    ({ target }) => {
      const source = target instanceof HTMLScriptElement && target.src;
      if (source && apply(indexOf, source, [origin]) === 0)
        complain(`The script ${target.getAttribute('src')} could not be loaded.`, '');
    },
    true,
  );
}
