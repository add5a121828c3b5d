import { AsyncLocalStorage } from 'node:async_hooks';
import { promiseHooks } from 'node:v8';
import { clearTimeout, now, setImmediate, setTimeout } from '../../base/clock';
import { userFrames } from '../../base/stack';
import type { RunningTest } from '../../dsl/calls/running-test';
import { host } from '../../dsl/host';
import { warn } from '../../dsl/warn';

const { captureStackTrace } = Error;
/** The hook, Node's own frames that call it, `then`, and the code that awaits. */
const FRAMES_NEEDED = 6;

/** A loop that an earlier test or the env file has started goes on awaiting during this one. */
const owner = new AsyncLocalStorage<UnawaitedWatch>();

/** Keeps a test open for the user's async functions that it did not await, so that their failures count. */
export class UnawaitedWatch {
  private readonly pending = new Map<Promise<unknown>, { stack?: string }>();
  private onSettled: (() => void) | undefined;
  readonly stop = promiseHooks.createHook({
    // Only an `await` or a `then` has a parent.
    init: (promise, parent?: Promise<unknown>) =>
      void (parent && owner.getStore() === this && this.pending.set(promise, this.capture())),
    settled: (promise) => void (this.pending.delete(promise) && this.onSettled?.()),
  }) as () => void;

  run(test: () => void): void {
    owner.run(this, test);
  }

  /** Calls back once they have finished or, with a warning, once the wait has run out. */
  finish(running: RunningTest, then: () => void): void {
    if (running.ended || running.failure || !this.unfinished) return then();
    const end = (): void => {
      clearTimeout(timer);
      this.onSettled = undefined;
      const { unfinished } = this;
      if (unfinished && !running.ended)
        warn('the test ended while this was still waiting. Is an await missing?', unfinished);
      then();
    };
    const timer = setTimeout(end, Math.min(host.settings.wait, running.deadline - now()));
    // One more tick of the event loop lets the function get to its next await, or its rejection come to light.
    this.onSettled = () => void setImmediate(() => this.onSettled && !this.unfinished && end());
  }

  /** Where an unfinished function is waiting. Stacks are read only now, since that is slow. */
  private get unfinished(): { stack?: string } | undefined {
    for (const [promise, origin] of this.pending) {
      if (isInUsersCode(origin)) return origin;
      this.pending.delete(promise);
    }
    return undefined;
  }

  private capture(): { stack?: string } {
    const origin = {};
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = FRAMES_NEEDED;
    captureStackTrace(origin, this.capture);
    Error.stackTraceLimit = stackTraceLimit;
    return origin;
  }
}

/** A library's own waiting, such as a pool's for its next job, does not keep the test open. */
function isInUsersCode({ stack = '' }: { stack?: string }): boolean {
  // Past the message and the hook, the first frame with a file is the one that awaits.
  const frames = stack.split('\n').slice(2);
  const at = frames.findIndex(
    (frame) => /:\d+:\d+\)?$/.test(frame) && !frame.includes('node:internal/promise_hooks'),
  );
  // The loser of a race, such as a time limit, is left waiting on purpose.
  if (/\.(race|any) /.test(frames.slice(0, at).join())) return false;
  const [place] = userFrames(frames[at]);
  return !!place && !/[\\/]node_modules[\\/]/.test(place.file);
}
