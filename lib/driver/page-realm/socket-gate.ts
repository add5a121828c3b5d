export interface SocketGate {
  patterns: { source: string; flags: string }[];
  waiting: Map<number, (isAllowed: boolean) => void>;
}

/**
 * Holds back each WebSocket whose address a route matches, until the driver has said whether it
 * may connect. Every other socket is the browser's own.
 */
export function installSocketGate(
  ask: (question: { id: number; url: string }) => void,
  patterns: SocketGate['patterns'],
): void {
  const key = Symbol.for('specford.sockets');
  const installed = Reflect.get(window, key) as SocketGate | undefined;
  if (installed) return void (installed.patterns = patterns);
  const gate: SocketGate = { patterns, waiting: new Map() };
  Object.defineProperty(window, key, { value: gate });
  const Native = WebSocket;
  let lastId = 0;

  function hold(url: string, connect: () => WebSocket, prototype: object): WebSocket {
    const held = Object.setPrototypeOf(new EventTarget(), prototype) as WebSocket;
    const early = {
      url,
      readyState: 0,
      protocol: '',
      extensions: '',
      bufferedAmount: 0,
      binaryType: 'blob',
    };
    let real: WebSocket | undefined;
    const refuse = (): void => {
      if (early.readyState !== 0) return;
      early.readyState = 2;
      setTimeout(() => {
        early.readyState = 3;
        held.dispatchEvent(new Event('error'));
        held.dispatchEvent(new CloseEvent('close', { code: 1006 }));
      });
    };
    const define = (name: string, how: PropertyDescriptor): unknown =>
      Object.defineProperty(held, name, { configurable: true, ...how });
    for (const name of Object.keys(early)) {
      define(name, {
        get: () => Reflect.get(real ?? early, name) as unknown,
        set: (value) => name === 'binaryType' && Reflect.set(real ?? early, name, value),
      });
    }
    const types = ['open', 'message', 'error', 'close'];
    for (const type of types) {
      define(`on${type}`, { value: null, writable: true });
      held.addEventListener(type, (event) =>
        (Reflect.get(held, `on${type}`) as EventListener | null)?.call(held, event),
      );
    }
    const send = (data: string): void => {
      if (real) real.send(data);
      else if (early.readyState === 0)
        throw new DOMException('Still in CONNECTING state.', 'InvalidStateError');
    };
    const close = (...args: []): void => (real ? real.close(...args) : refuse());
    define('send', { value: send, writable: true });
    define('close', { value: close, writable: true });
    gate.waiting.set(++lastId, (isAllowed) => {
      if (!isAllowed || early.readyState !== 0) return refuse();
      real = Object.assign(connect(), { binaryType: early.binaryType });
      for (const type of types) {
        real.addEventListener(type, (event) =>
          held.dispatchEvent(new (event.constructor as typeof Event)(type, event)),
        );
      }
    });
    ask({ id: lastId, url });
    return held;
  }

  window.WebSocket = new Proxy(Native, {
    construct(_, args: [string], kind): WebSocket {
      const given = URL.parse(args[0], document.baseURI)?.href ?? '';
      const [url, asPage] = [given.replace(/^http/, 'ws'), given.replace(/^ws/, 'http')];
      const isRouted = gate.patterns.some(({ source, flags }) =>
        [url, asPage].some((spelling) => new RegExp(source, flags).test(spelling)),
      );
      return isRouted && url.startsWith('ws')
        ? hold(url, () => new Native(...args), kind.prototype as object)
        : (Reflect.construct(Native, args, kind) as WebSocket);
    },
  });
}

export function openSocketGate(id: number, isAllowed: boolean): void {
  const gate = Reflect.get(window, Symbol.for('specford.sockets')) as SocketGate | undefined;
  gate?.waiting.get(id)?.(isAllowed);
  gate?.waiting.delete(id);
}
