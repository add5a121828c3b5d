import { apply, getterOf, listen, now, prototypeOf, sturdy } from './built-ins';
import {
  cheapDescendant,
  currentEvent,
  descendant,
  eventLineages,
  hearOfEachTask,
  newerOf,
  type Lineage,
} from './lineage';
import { begin, openWork, type OpenWork } from './open-work';
import { afterCalling, afterConstructing } from './wrap';

/** The messages that one port or socket has sent, as one piece of work. */
interface Outbox {
  work: OpenWork;
  count: number;
  /** The event whose listener sent the latest, which is therefore no answer to it. */
  sentDuring: Event | undefined;
}

const outboxes = sturdy(new WeakMap<object, Outbox>());
const peers = sturdy(new WeakMap<object, object>());
/** Ports whose other end is known to be in this realm. */
const localPorts = sturdy(new WeakSet<object>());
/** Messages that a page has sent itself, as a framework's scheduler does to get a task. */
const queuedTasks = sturdy(new Set<OpenWork>());

let messagedAt: number | undefined;

/** When `postMessage` last brought this window something. Its sender cannot be observed. */
export const latestWindowMessage = (): number | undefined => messagedAt;

function emptyOutbox(sender: object): void {
  const work = outboxes.get(sender)?.work as OpenWork;
  outboxes.delete(sender);
  openWork.delete(work);
  queuedTasks.delete(work);
}

function send(sender: object, name: string): OpenWork {
  const earlier = outboxes.get(sender);
  const lineage = cheapDescendant();
  // A heartbeat must not take the place of an action's message.
  if (earlier && newerOf(earlier.work.lineage, lineage) !== lineage) {
    earlier.count++;
    return earlier.work;
  }
  emptyOutbox(sender);
  const work = begin('message', name, lineage);
  outboxes.set(sender, { work, count: (earlier?.count ?? 0) + 1, sentDuring: currentEvent() });
  return work;
}

function onAnswer(this: object, event: Event): void {
  if (outboxes.get(this)?.sentDuring !== event) emptyOutbox(this);
}

function onPortMessage(this: object, event: Event): void {
  const peer = peers.get(this);
  const delivered = peer && outboxes.get(peer);
  if (!peer || !delivered) return apply(onAnswer, this, [event]);
  localPorts.add(peer);
  eventLineages.set(event, delivered.work.lineage);
  if (--delivered.count === 0) emptyOutbox(peer);
}

function observePorts(): void {
  const channels = prototypeOf('MessageChannel');
  const [firstOf, secondOf] = [getterOf(channels, 'port1'), getterOf(channels, 'port2')];
  afterConstructing('MessageChannel', (channel) => {
    const first = firstOf(channel) as object;
    const second = secondOf(channel) as object;
    peers.set(first, second);
    peers.set(second, first);
    listen(first, 'message', onPortMessage);
    listen(second, 'message', onPortMessage);
  });
  afterCalling(prototypeOf('MessagePort'), 'postMessage', (port) => {
    listen(port, 'message', onPortMessage);
    const work = send(port, 'MessagePort.postMessage');
    if (localPorts.has(port)) queuedTasks.add(work);
  });
  // A scheduler posts one message for all its jobs, so a click's may run on a message of a poll's.
  hearOfEachTask((lineage) =>
    queuedTasks.forEach((work) => (work.lineage = newerOf(lineage, work.lineage))),
  );
}

function observeSockets(): void {
  const urlOf = getterOf<string>(prototypeOf('WebSocket'), 'url');
  afterCalling(prototypeOf('WebSocket'), 'send', (socket) => {
    listen(socket, 'message', onAnswer);
    listen(socket, 'close', onAnswer);
    send(socket, 'WebSocket.send').url = urlOf(socket);
  });
}

function observeServiceWorkers(): void {
  const containerOf = getterOf<object>(prototypeOf('Navigator'), 'serviceWorker');
  const { navigator } = globalThis;
  afterCalling(prototypeOf('ServiceWorker'), 'postMessage', () => {
    const container = containerOf(navigator);
    if (!container) return;
    listen(container, 'message', onAnswer);
    send(container, 'ServiceWorker.postMessage');
  });
}

function observeBroadcasts(): void {
  /** Stands for all channels, since the one that sends is often not the one that listens. */
  const channels = {};
  const onBroadcast = (event: Event): void => apply(onAnswer, channels, [event]);
  afterConstructing('BroadcastChannel', (channel) => listen(channel, 'message', onBroadcast));
  afterCalling(prototypeOf('BroadcastChannel'), 'postMessage', () => {
    send(channels, 'BroadcastChannel.postMessage').kind = 'broadcast';
  });
}

function observeWorkers(): void {
  const latest = sturdy(new WeakMap<object, OpenWork>());
  /** An answer may be to any message, so it descends from the likeliest to be an action's. */
  const newest = sturdy(new WeakMap<object, Lineage>());
  const replace = (worker: object, work: OpenWork): void => {
    openWork.delete(latest.get(worker) as OpenWork);
    latest.set(worker, work);
    newest.set(worker, newerOf(newest.get(worker) ?? work.lineage, work.lineage));
  };
  function onWorkersAnswer(this: object, event: Event): void {
    const work = latest.get(this) as OpenWork;
    work.answeredAt = now();
    eventLineages.set(event, newest.get(this) as Lineage);
  }
  afterConstructing('Worker', (worker) => {
    const work = begin('worker', 'new Worker', descendant());
    // Nothing has been asked of it yet.
    work.answeredAt = now();
    replace(worker, work);
    listen(worker, 'message', onWorkersAnswer);
    listen(worker, 'error', onWorkersAnswer);
  });
  afterCalling(prototypeOf('Worker'), 'postMessage', (worker) => {
    const earlier = latest.get(worker);
    if (!earlier || !openWork.has(earlier)) return;
    const lineage = descendant();
    if (earlier.answeredAt !== undefined || newerOf(earlier.lineage, lineage) === lineage)
      replace(worker, begin('worker', 'Worker.postMessage', lineage));
  });
  afterCalling(prototypeOf('Worker'), 'terminate', (worker) => {
    openWork.delete(latest.get(worker) as OpenWork);
  });
}

export function observeMessages(): void {
  observePorts();
  observeSockets();
  observeServiceWorkers();
  observeBroadcasts();
  observeWorkers();
  listen(globalThis, 'message', () => (messagedAt = now()), true);
}
