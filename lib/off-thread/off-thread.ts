import { join } from 'node:path';
import { inspect } from 'node:util';
import { MessageChannel, receiveMessageOnPort, SHARE_ENV, Worker } from 'node:worker_threads';
import { messageOf } from '../base/message-of';
import { userFrames } from '../base/stack';
import { Signal, type Order, type Outcome, type Packed, type Wiring } from './messages';
import { pack, unpack } from './values';

const WAKE_INTERVAL = 15;
const COVERAGE_TIMEOUT = 5000;

/** What the thread's calls need from the tests around them. */
export interface OffThreadHost {
  /** Runs a blocking call. `meanwhile` is to be called as it waits, and throws to end it. */
  block<T>(what: string, call: (meanwhile: () => void) => T): T;
  noteDependency(file: string, of: string): void;
}

/** One thread, and blocking stand-ins for what lives on it. */
class Line {
  readonly worker: Worker;
  private readonly orders = new MessageChannel();
  private readonly strays = new MessageChannel();
  private readonly signals = new Int32Array(new SharedArrayBuffer(8));
  private readonly standIns = new Map<number, object>();
  private readonly packedAs = new WeakMap<object, Packed>();
  private lastId = 0;

  constructor(private readonly host: OffThreadHost) {
    const { signals } = this;
    const wiring: Wiring = { orders: this.orders.port2, strays: this.strays.port2, signals };
    this.worker = new Worker(join(__dirname, 'off-thread.js'), {
      workerData: wiring,
      transferList: [wiring.orders, wiring.strays],
      env: SHARE_ENV,
      execArgv: [],
    });
    // Thrown here, they fail the test that is running.
    this.strays.port1.on('message', (error: Packed) => {
      throw this.incoming(error);
    });
  }

  get hasEnded(): boolean {
    return Atomics.load(this.signals, Signal.ended) !== 0;
  }

  order(order: Order, what: string): unknown {
    const id = ++this.lastId;
    this.orders.port1.postMessage({ ...order, id });
    return this.host.block(what, (meanwhile) => {
      const { threw, value, files = [] } = this.awaitOutcome(id, what, meanwhile);
      if (order.do === 'load') for (const file of files) this.host.noteDependency(file, order.from);
      const result = this.incoming(value);
      if (!threw) return result;
      if (result instanceof Error) result.stack += `\n${new Error().stack?.replace(/^.*\n/, '')}`;
      throw result;
    });
  }

  /** A thread that is stuck is not waited for long. */
  writeCoverage(): void {
    const id = ++this.lastId;
    this.orders.port1.postMessage({ do: 'writeCoverage', id });
    let wakes = 0;
    try {
      this.awaitOutcome(id, 'write its coverage', () => {
        if (++wakes * WAKE_INTERVAL > COVERAGE_TIMEOUT) throw new Error('it did not answer');
      });
    } catch (error) {
      if (!this.hasEnded)
        process.stderr.write(`Warning: offThread's coverage is lost: ${messageOf(error)}.\n`);
    }
  }

  private awaitOutcome(id: number, what: string, meanwhile: () => void): Outcome {
    for (;;) {
      const count = Atomics.load(this.signals, Signal.outcomes);
      const outcome = receiveMessageOnPort(this.orders.port1)?.message as Outcome | undefined;
      if (outcome?.id === id) return outcome;
      // Any other is that of a call which was given up.
      if (outcome) continue;
      // A port that is taken, say, which leaves the call waiting for ever.
      const stray = receiveMessageOnPort(this.strays.port1);
      if (stray) return { id, threw: true, value: stray.message as Packed };
      if (this.hasEnded)
        throw new Error(`Could not ${what}: its thread has ended, as by process.exit().`);
      if (Atomics.wait(this.signals, Signal.outcomes, count, WAKE_INTERVAL) === 'timed-out')
        meanwhile();
    }
  }

  private outgoing(value: unknown): Packed {
    return pack(
      value,
      (one) => this.packedAs.get(one),
      (one) => {
        throw new TypeError(
          `Only data can be passed to another thread, not ${inspect(one, { depth: 0 })}.`,
        );
      },
    );
  }

  private incoming(packed: Packed): unknown {
    return unpack(packed, (kept) => this.standIns.get(kept.id) ?? this.standInFor(kept));
  }

  private standInFor(kept: Packed & { is: 'kept' }): object {
    const { id: target, isFunction, name } = kept;
    const local = Object.assign(isFunction ? () => {} : {}, {
      [inspect.custom]: () => `[${name} on another thread]`,
    });
    const keys = (): string[] => this.order({ do: 'keys', target }, `read ${name}`) as string[];
    const get = (key: string): unknown => this.order({ do: 'get', target, key }, `read ${key}`);
    // Promises are awaited on the other side, and assertions are made on this one.
    const isLocal = (key: string): boolean =>
      ['then', 'should'].includes(key) || (isFunction && ['call', 'apply', 'bind'].includes(key));
    const standIn = new Proxy(local, {
      get: (_, key, self): unknown =>
        typeof key === 'symbol' || isLocal(key) ? Reflect.get(local, key, self) : get(key),
      set: (_, key, value) =>
        !!this.order(
          { do: 'set', target, key: String(key), value: this.outgoing(value) },
          `set ${String(key)}`,
        ),
      has: (_, key) => typeof key === 'string' && !isLocal(key) && get(key) !== undefined,
      ownKeys: keys,
      getOwnPropertyDescriptor: (_, key) =>
        typeof key === 'string' && keys().includes(key)
          ? { value: get(key), enumerable: true, configurable: true, writable: true }
          : undefined,
      apply: (_, self: object, args: unknown[]) =>
        this.order(
          {
            do: 'call',
            target,
            self: this.packedAs.get(self) ?? this.outgoing(undefined),
            args: args.map((arg) => this.outgoing(arg)),
          },
          `call ${name || 'a function'}() off the thread`,
        ),
    });
    this.standIns.set(target, standIn);
    this.packedAs.set(standIn, kept);
    return standIn;
  }
}

/** A worker's second thread for users' modules. They share it, as they would share a process. */
export class OffThread {
  private line: Line | undefined;

  constructor(private readonly host: OffThreadHost) {}

  /** The path is relative to the file that asks. */
  load(request: unknown): unknown {
    if (typeof request !== 'string')
      throw new TypeError(`offThread takes a module's path, not ${inspect(request)}.`);
    const from = userFrames(new Error().stack)[0]?.file ?? join(process.cwd(), 'index.js');
    if (!this.line || this.line.hasEnded) this.line = new Line(this.host);
    return this.line.order({ do: 'load', request, from }, `load ${request} off the thread`);
  }

  writeCoverage(): void {
    this.line?.writeCoverage();
  }

  /** Frees its ports, and has its modules read afresh. */
  async end(): Promise<void> {
    const { line } = this;
    this.line = undefined;
    await line?.worker.terminate();
  }
}
