import type { Failure } from '../bridge/messages';

/** A failure that is the page's, the browser's or the test's doing, and not a fault in the driver. */
export class CallFailure extends Error {
  readonly failure: Failure;

  constructor(reason: string, more: Partial<Failure> = {}) {
    super(reason);
    this.failure = { reason, details: [], ...more };
  }
}
