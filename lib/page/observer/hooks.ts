import { getterOf, listen, methodOf, now, prototypeOf } from './built-ins';
import { newLineage } from './lineage';
import { currentClock, setRealTimer, useClock } from './timers';
import { wrap, wrapClass } from './wrap';

const { MessageChannel: NativeChannel } = globalThis;
const post = methodOf<void>(prototypeOf('MessagePort'), 'postMessage');
const start = methodOf<void>(prototypeOf('MessagePort'), 'start');
const senderOf = getterOf(prototypeOf('MessageChannel'), 'port1');
const receiverOf = getterOf(prototypeOf('MessageChannel'), 'port2');

const tasks: (() => unknown)[] = [];
let channel: MessageChannel | undefined;

/** Unobserved, and without the 4 ms that each of a chain of timers would take. */
function queueTask(task: () => unknown): void {
  if (!channel) {
    channel = new NativeChannel();
    listen(receiverOf(channel), 'message', () => tasks.shift()?.());
    start(receiverOf(channel));
  }
  tasks.push(task);
  post(senderOf(channel), null);
}

/** What the page's clock needs of the observer. It is loaded later, into the same realm. */
export const hooks = {
  now,
  realDate: Date.now,
  setRealTimer,
  queueTask,
  newLineage,
  currentClock,
  useClock,
  wrap,
  wrapClass,
};

export type ObserverHooks = typeof hooks;

/** The observer fills this in. */
export interface HookRequest {
  hooks?: ObserverHooks;
}
