import {
  apply,
  bare,
  construct,
  defineProperty,
  getOwnPropertyDescriptor,
  getterOf,
  isFrame,
  NativeProxy,
  sturdy,
  type Method,
} from './built-ins';

/** Stands in for a call. `original` is the built-in. */
export type Trap<Receiver = unknown> = (
  original: Method,
  receiver: Receiver,
  args: unknown[],
) => unknown;

type Part = 'value' | 'get' | 'set';

const originals = sturdy(new WeakMap<object, Method>());

/** A proxy keeps the built-in's name, length and errors. */
function disguise(original: Method, handler: ProxyHandler<Method>): Method {
  const proxy = new NativeProxy(original, bare(handler));
  originals.set(proxy, originals.get(original) ?? original);
  return proxy;
}

const closedOf = getterOf<boolean>(globalThis, 'closed');

/**
 * Libraries borrow clean built-ins from a frame that they then remove. Chromium would run no callback
 * that had passed through that frame's code, so there the proxy stands aside.
 */
const handlerFor = (trap: Trap<never>): ProxyHandler<Method> =>
  isFrame
    ? {
        get apply() {
          return closedOf(globalThis) === false ? (trap as Trap) : undefined;
        },
      }
    : { apply: trap as Trap };

/** Wraps a method, or one half of an accessor. Does nothing where this realm lacks it. */
export function wrap<Receiver>(
  owner: object | undefined,
  name: string,
  trap: Trap<Receiver>,
  part: Part = 'value',
): void {
  // A worker has its global functions on a prototype.
  let holder = owner ?? null;
  while (holder && !Object.hasOwn(holder, name)) holder = Reflect.getPrototypeOf(holder);
  const descriptor = holder && getOwnPropertyDescriptor(holder, name);
  const original: unknown = descriptor?.[part];
  if (!holder || typeof original !== 'function') return;
  const proxy = disguise(original as Method, handlerFor(trap));
  defineProperty(holder, name, { ...descriptor, [part]: proxy });
}

/** Hears of each call of a method or an accessor, once it has returned. */
export function afterCalling<Receiver = object>(
  owner: object | undefined,
  name: string,
  hear: (receiver: Receiver, args: unknown[]) => unknown,
  part?: Part,
): void {
  const trap: Trap<Receiver> = (original, receiver, args) => {
    const result: unknown = apply(original, receiver, args);
    hear(receiver, args);
    return result;
  };
  wrap(owner, name, trap, part);
}

/** Wraps one of the browser's classes. Does nothing where this realm lacks it. */
export function wrapClass(name: string, handler: ProxyHandler<Method>): void {
  const original = Reflect.get(globalThis, name) as Method | undefined;
  if (!original) return;
  const proxy = disguise(original, handler);
  defineProperty(original.prototype, 'constructor', { value: proxy });
  defineProperty(globalThis, name, { value: proxy });
}

/** Hears of each new instance of a class. */
export function afterConstructing(name: string, hear: (instance: object) => void): void {
  wrapClass(name, {
    construct(original, args, kind) {
      const instance = construct(original, args, kind) as object;
      hear(instance);
      return instance;
    },
  });
}

/** A proxy's source lacks the built-in's name, which would give it away. */
export function keepSources(): void {
  wrap<object>(Function.prototype, 'toString', (toString, receiver, args) =>
    apply(toString, originals.get(receiver) ?? receiver, args),
  );
}
