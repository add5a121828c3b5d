// The observer shares a realm with the page, which may replace or break any built-in later on.
// So it takes what it needs now, and uses no method of an array, no iterator and no spread.

export const { apply, construct } = Reflect;
export const { defineProperty, getOwnPropertyDescriptor, setPrototypeOf } = Object;
export const { parse, stringify } = JSON;
export const { Error: NativeError, Proxy: NativeProxy } = globalThis;
const { performance } = globalThis;

export type Method = (this: never, ...args: never[]) => unknown;

/** The prototype of one of the browser's classes, if this realm has it. */
export const prototypeOf = (name: string): object | undefined =>
  (Reflect.get(globalThis, name) as { prototype: object } | undefined)?.prototype;

/** A built-in method as a function of its receiver. */
export function methodOf<Result>(
  owner: object | undefined,
  name: string,
): (receiver: unknown, ...args: unknown[]) => Result {
  const method = owner && (Reflect.get(owner, name) as Method);
  return (receiver, ...args) => apply(method as Method, receiver, args) as Result;
}

/** A built-in getter as a function of its receiver. It gives nothing for another kind of object. */
export function getterOf<Value>(
  owner: object | undefined,
  name: string,
): (receiver: unknown) => Value | undefined {
  const getter = owner && getOwnPropertyDescriptor(owner, name)?.get;
  return (receiver) => {
    try {
      return getter && (apply(getter, receiver, []) as Value);
    } catch {
      return undefined;
    }
  };
}

/** Takes the prototype away, with whatever the page has put there, such as `toJSON`. */
export const bare = <T extends object>(value: T): T => setPrototypeOf(value, null) as T;

/** Gives a collection its methods as its own properties, which the page cannot reach. */
export function sturdy<T extends object>(collection: T): T {
  for (const name of ['get', 'set', 'has', 'add', 'delete', 'forEach']) {
    const value: unknown = Reflect.get(collection, name);
    if (value) defineProperty(collection, name, { value });
  }
  return collection;
}

const performanceNow = methodOf<number>(performance, 'now');

/** The real time, whatever clock the page has been given. */
export const now = (): number => performanceNow(performance);

export const listen = methodOf<void>(EventTarget.prototype, 'addEventListener');

export const startsWith = methodOf<boolean>(String.prototype, 'startsWith');

export const requestFrame = methodOf<number>(globalThis, 'requestAnimationFrame');

export const isFrame = !!globalThis.document && globalThis.parent !== globalThis.window;
