import { workerData } from 'node:worker_threads';
import { Signal, type Reply, type Request, type Wiring } from '../bridge/messages';
import { Driver } from './driver';

// No stack of this thread is ever shown, and the mapper makes an error in advance for each command.
Error.stackTraceLimit = 0;

const wiring = workerData as Wiring;
const driver = new Driver(
  (notice) => wiring.console.postMessage(notice),
  (notice) => {
    wiring.routes.postMessage(notice);
    wakeTestThread();
  },
);

function wakeTestThread(): void {
  Atomics.add(wiring.signals, Signal.replies, 1);
  Atomics.notify(wiring.signals, Signal.replies);
}

function answer(request: Request, reply: Reply): void {
  (request.blocking ? wiring.blocking : wiring.background).postMessage(reply);
  if (request.blocking) wakeTestThread();
}

wiring.blocking.on('message', (request: Request) => {
  void driver.handle(request).then((reply) => answer(request, reply));
});

setInterval(() => Atomics.add(wiring.signals, Signal.heartbeat, 1), 200);

// The mapper leaves promises rejected when a tab closes under it.
process.on('unhandledRejection', () => {});

process.on('exit', () => {
  Atomics.store(wiring.signals, Signal.dead, 1);
  wakeTestThread();
});
