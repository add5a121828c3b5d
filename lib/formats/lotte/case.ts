import { setImmediate } from '../../base/clock';

import { AsyncLocalStorage } from 'node:async_hooks';

export type Block = (this: never, ...args: never[]) => unknown;

/** The case whose code is running, also in the timers that it has set. */
export const runningCase = new AsyncLocalStorage<Case>();

/** One `describe`, which is over when it calls `success` or throws. */
export class Case {
  state: 'new' | 'running' | 'passed' | 'failed' | 'skipped' = 'new';
  error: unknown;
  /** Once set, a failure can no longer be this case's own. */
  reported = false;
  /** What the case's functions get as `this`. */
  scope: object = {};
  /** What to say if it is still under way at the timeout. */
  overdue = 'The case had not called success()';
  /** Holds the stack of its definition. */
  readonly origin = new Error();
  private readonly listeners: (() => void)[] = [];

  constructor(
    readonly name: string,
    /** The names of the groups around it, outermost first. */
    readonly groups: Group[],
    private readonly block: Block,
    /** Reported only if it fails. */
    readonly isStep = false,
  ) {}

  get isOver(): boolean {
    return this.state !== 'new' && this.state !== 'running';
  }

  start(): void {
    this.state = 'running';
    this.run(this.block);
  }

  /** Runs some of the case's code. */
  run(block: Block, ...args: unknown[]): void {
    if (this.state === 'failed' || this.state === 'skipped') return;
    try {
      const result: unknown = runningCase.run(this, () => Reflect.apply(block, this.scope, args));
      if (result instanceof Promise) result.catch((error: unknown) => this.fail(error));
    } catch (error) {
      this.fail(error);
    }
  }

  pass(): void {
    if (!this.isOver) this.end('passed');
  }

  skip(): void {
    if (!this.isOver) this.end('skipped');
  }

  /** A failure after `success` counts too. */
  fail(error: unknown): void {
    if (this.state === 'failed') return;
    if (this.reported) throw error;
    const message = typeof error === 'string' ? error : `${String(error)} was thrown`;
    this.error = error instanceof Error ? error : Object.assign(this.origin, { message });
    this.end('failed');
  }

  /** Never calls back at once, so that the code which called `success` can finish first. */
  whenOver(listener: () => void): void {
    if (this.isOver) setImmediate(listener);
    else this.listeners.push(listener);
  }

  private end(state: Case['state']): void {
    this.state = state;
    for (const listener of this.listeners.splice(0)) setImmediate(listener);
  }
}

export interface Group {
  name: string;
}
