import { join } from 'node:path';
import {
  MessageChannel,
  Worker,
  receiveMessageOnPort,
  type MessagePort,
} from 'node:worker_threads';
import { setImmediate } from '../base/clock';
import {
  Signal,
  type Call,
  type ConsoleNotice,
  type Failure,
  type Reply,
  type Request,
  type SecretNotice,
  type Wiring,
} from './messages';
import type { RouteNotice } from './routes';

const WAKE_INTERVAL = 250;
/** The driver beats several times a second, so this much silence means that it has died. */
const LONGEST_SILENCE = 20_000;

/** The test thread's end of the line to the driver thread. */
export class Bridge {
  /** Called in the middle of a blocking call too. During one that it makes itself, no other notice is served. */
  onRouteNotice: (notice: RouteNotice) => void = () => {};
  private readonly routes = new MessageChannel();
  private readonly blocking = new MessageChannel();
  private readonly background = new MessageChannel();
  private readonly console = new MessageChannel();
  private readonly signals = new Int32Array(new SharedArrayBuffer(12));
  private readonly callbacks = new Map<number, (reply: Reply) => void>();
  /** The calls that are blocking, each with its reply once that has come. */
  private readonly awaited = new Map<number, Reply | undefined>();
  private isServing = false;
  private nextId = 1;
  private death: Failure | undefined;

  constructor(driverFile = join(__dirname, 'driver.js')) {
    const wiring: Wiring = {
      blocking: this.blocking.port2,
      background: this.background.port2,
      console: this.console.port2,
      routes: this.routes.port2,
      signals: this.signals,
    };
    const thread = new Worker(driverFile, {
      workerData: wiring,
      transferList: [wiring.blocking, wiring.background, wiring.console, wiring.routes],
      execArgv: [],
    });
    thread.on('error', (error) => this.die(error.message));
    thread.on('exit', () => this.die());
    this.routes.port1.on('message', (notice: RouteNotice) => this.serve(notice));
    this.background.port1.on('message', (reply: Reply) => {
      const callback = this.callbacks.get(reply.id);
      this.callbacks.delete(reply.id);
      callback?.(reply);
    });
  }

  /** Blocks this thread until the reply. `onWake` may end the wait by giving a failure. */
  call(call: Call, onWake?: () => Failure | undefined): Reply {
    const id = this.send(call, true);
    this.awaited.set(id, undefined);
    try {
      return this.block(id, onWake);
    } finally {
      this.awaited.delete(id);
    }
  }

  private block(id: number, onWake?: () => Failure | undefined): Reply {
    let heartbeat = -1;
    let silence = 0;
    for (;;) {
      const replies = Atomics.load(this.signals, Signal.replies);
      // Any other reply is to a call that was given up.
      for (const one of drain<Reply>(this.blocking.port1))
        if (this.awaited.has(one.id)) this.awaited.set(one.id, one);
      this.serveRoutes();
      const reply = this.awaited.get(id);
      if (reply) return reply;
      if (Atomics.load(this.signals, Signal.dead) || silence > LONGEST_SILENCE) this.die();
      if (this.death) return { id, failure: this.death };
      if (Atomics.wait(this.signals, Signal.replies, replies, WAKE_INTERVAL) !== 'timed-out') {
        continue;
      }
      const beat = Atomics.load(this.signals, Signal.heartbeat);
      silence = beat === heartbeat ? silence + WAKE_INTERVAL : 0;
      heartbeat = beat;
      const failure = onWake?.();
      if (failure) return { id, failure };
    }
  }

  /** Returns at once. */
  post(call: Call, callback: (reply: Reply) => void = () => {}): void {
    const id = this.send(call, false);
    if (this.death) setImmediate(callback, { id, failure: this.death });
    else this.callbacks.set(id, callback);
  }

  /** For code that keeps the thread from its event loop by other means than `call`. */
  serveRoutes(): void {
    if (!this.isServing)
      for (const notice of drain<RouteNotice>(this.routes.port1)) this.serve(notice);
  }

  private serve(notice: RouteNotice): void {
    this.isServing = true;
    try {
      this.onRouteNotice(notice);
    } finally {
      this.isServing = false;
    }
  }

  takeConsole(): (ConsoleNotice | SecretNotice)[] {
    return drain(this.console.port1);
  }

  private send(call: Call, blocking: boolean): number {
    const request: Request = { ...call, id: this.nextId++, blocking };
    this.blocking.port1.postMessage(request);
    return request.id;
  }

  private die(cause?: string): void {
    const failure = (this.death ??= {
      reason: "Specford's driver thread has stopped",
      details: cause ? [cause] : [],
    });
    for (const [id, callback] of this.callbacks) setImmediate(callback, { id, failure });
    this.callbacks.clear();
  }
}

function drain<T>(port: MessagePort): T[] {
  const messages: T[] = [];
  for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) {
    messages.push(next.message as T);
  }
  return messages;
}
