// Offline, Firefox leaves an open WebSocket delivering, and every browser an open EventSource.
// Their messages are held here until the user is back, as a network that has stalled holds them.
import {
  apply,
  bare,
  defineProperty,
  getOwnPropertyDescriptor,
  getterOf,
  listen,
  methodOf,
  prototypeOf,
  sturdy,
} from './built-ins';
import { afterConstructing, wrap } from './wrap';

const { MessageEvent: NativeMessageEvent } = globalThis;
const dispatch = methodOf(EventTarget.prototype, 'dispatchEvent');
const stop = methodOf(Event.prototype, 'stopImmediatePropagation');
const urlOf = getterOf<string>(prototypeOf('WebSocket'), 'url');
const socketStateOf = getterOf<number>(prototypeOf('WebSocket'), 'readyState');
const sourceStateOf = getterOf<number>(prototypeOf('EventSource'), 'readyState');
const OPEN = 1;
const LONGEST_LIST = 100_000;

const held = sturdy(new Set<() => void>());
let isHolding = false;
let socketUrls = '';

const isOpen = (stream: object): boolean =>
  (socketStateOf(stream) ?? sourceStateOf(stream)) === OPEN;

function holdMessage(this: object, event: MessageEvent<unknown>): void {
  if (!isHolding || !(event instanceof NativeMessageEvent)) return;
  stop(event);
  const { type, data, origin, lastEventId } = event;
  const init = bare({ data, origin, lastEventId });
  held.add(() => isOpen(this) && dispatch(this, new NativeMessageEvent(type, init)));
}

/** Gives the address of each WebSocket that the page has made. */
export function holdMessages(holds: boolean): string {
  isHolding = holds;
  if (!holds) held.forEach((deliver) => (held.delete(deliver), deliver()));
  return socketUrls;
}

/**
 * A server names its own events, so only the page's listeners show which to hold. The method that all
 * targets share is left alone, since every page would pay for that.
 */
function holdNamedEvents(): void {
  const sources = prototypeOf('EventSource') as object;
  const shared = getOwnPropertyDescriptor(EventTarget.prototype, 'addEventListener');
  if (!shared || getOwnPropertyDescriptor(sources, 'addEventListener')) return;
  defineProperty(sources, 'addEventListener', shared);
  // Ahead of the page's listener, since Chromium calls them in order whatever their phase.
  wrap<object>(sources, 'addEventListener', (add, source, args) => {
    if (typeof args[0] === 'string') listen(source, args[0], holdMessage, true);
    return apply(add, source, args) as unknown;
  });
}

export function observeOpenStreams(): void {
  afterConstructing('WebSocket', (socket) => {
    if (socketUrls.length < LONGEST_LIST) socketUrls += `${urlOf(socket)}\n`;
    listen(socket, 'message', holdMessage, true);
  });
  wrap<object>(prototypeOf('WebSocket'), 'send', (send, socket, args) => {
    if (!isHolding || !isOpen(socket)) return apply(send, socket, args) as unknown;
    held.add(() => isOpen(socket) && void apply(send, socket, args));
    return undefined;
  });
  afterConstructing('EventSource', (source) => {
    listen(source, 'message', holdMessage, true);
    holdNamedEvents();
  });
}
