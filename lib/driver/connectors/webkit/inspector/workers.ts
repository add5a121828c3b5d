import { Session } from './session';

/** Hands over each dedicated worker of a page, with its console turned on before its script runs. */
export function watchWorkers(page: Session, onWorker: (worker: Session) => void): void {
  const workers = new Map<string, Session>();
  page.on('Worker.workerCreated', ({ workerId }) => {
    const worker = new Session(workerId, (message) =>
      page.send('Worker.sendMessageToWorker', { workerId, message }),
    );
    workers.set(workerId, worker);
    onWorker(worker);
    worker.tell('Console.enable');
    page.tell('Worker.initialized', { workerId });
  });
  page.on('Worker.dispatchMessageFromWorker', ({ workerId, message }) =>
    workers.get(workerId)?.receive(message),
  );
  page.on('Worker.workerTerminated', ({ workerId }) => {
    workers.get(workerId)?.close();
    workers.delete(workerId);
  });
}
