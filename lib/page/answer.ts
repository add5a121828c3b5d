export interface RetryReason {
  reason: string;
  details?: string[];
  /** Set when nothing matched, so that near misses are worth listing. */
  missing?: boolean;
  /** Set when something lies over the element, which may be there only because of where the mouse is. */
  isCovered?: boolean;
  /** Set when the element is seen to be on its way. */
  isMoving?: boolean;
}

export interface NotYet {
  notYet: RetryReason;
}

/** What an operation says: done, or not yet and why. "Never" is a thrown `NonRetryableError`. */
export type Answer<T> = { done: T } | NotYet;

export const done = <T>(value: T): { done: T } => ({ done: value });

export const notYet = (reason: string, ...details: string[]): NotYet => ({
  notYet: { reason, details },
});

export const isNotYet = (value: unknown): value is NotYet =>
  typeof value === 'object' && value !== null && !(value instanceof Node) && 'notYet' in value;

/** Fails the call at once, since no amount of waiting will help. */
export class NonRetryableError extends Error {}
