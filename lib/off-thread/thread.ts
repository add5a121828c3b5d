// Runs the modules that tests load with offThread.
import { takeCoverage } from 'node:v8';
import { workerData } from 'node:worker_threads';
import { UsageError } from '../base/usage-error';
import { Modules } from '../loader/modules';
import { Signal, type Order, type Outcome, type Packed, type Wiring } from './messages';
import { pack, unpack } from './values';

const { orders, strays, signals } = workerData as Wiring;
const modules = new Modules({ provided: {}, onPackage: () => {} });
const kept: object[] = [];
const packedAs = new Map<object, Packed>();

function keep(value: object): Packed {
  const isFunction = typeof value === 'function';
  const name = String((isFunction ? value : value.constructor)?.name ?? 'Object');
  const packed: Packed = { is: 'kept', id: kept.push(value) - 1, isFunction, name };
  packedAs.set(value, packed);
  return packed;
}

const outgoing = (value: unknown): Packed => pack(value, (one) => packedAs.get(one), keep);
const incoming = (packed: Packed): unknown => unpack(packed, ({ id }) => kept[id]);

async function carryOut(order: Order): Promise<Packed> {
  if (order.do === 'load') {
    const exports = await modules.import(modules.resolve(order.request, order.from), false);
    return exports === Object(exports) && !packedAs.has(exports as object)
      ? keep(exports as object)
      : outgoing(exports);
  }
  if (order.do === 'writeCoverage') return outgoing(takeCoverage());
  const target = kept[order.target] as (...args: unknown[]) => unknown;
  if (order.do === 'keys') return outgoing(Object.keys(target));
  if (order.do === 'set') return outgoing(Reflect.set(target, order.key, incoming(order.value)));
  return outgoing(
    await (order.do === 'get'
      ? Reflect.get(target, order.key)
      : Reflect.apply(target, incoming(order.self), order.args.map(incoming))),
  );
}

function wake(): void {
  Atomics.add(signals, Signal.outcomes, 1);
  Atomics.notify(signals, Signal.outcomes);
}

orders.on('message', (order: Order & { id: number }) => {
  const tell = (threw: boolean, value: Packed): void => {
    const files = order.do === 'load' ? [...modules.dependencies.keys()] : undefined;
    orders.postMessage({ id: order.id, threw, value, files } satisfies Outcome);
    wake();
  };
  carryOut(order)
    .then((value) => tell(false, value))
    .catch((error: unknown) => {
      // Such as a syntax error, whose message has its place.
      if (error instanceof UsageError) error.stack = error.message;
      tell(true, outgoing(error));
    });
});

process.setSourceMapsEnabled(true);
Error.stackTraceLimit = 40;
for (const event of ['uncaughtException', 'unhandledRejection'])
  process.on(event, (error: unknown) => {
    strays.postMessage(outgoing(error));
    wake();
  });
process.on('exit', () => {
  Atomics.store(signals, Signal.ended, 1);
  wake();
});
