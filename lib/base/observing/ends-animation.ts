interface Span {
  startedAt: number;
  delay?: number;
}

/** A library adds a few milliseconds to the timer that stands in for `transitionend`. */
const SAME_LENGTH = 20;
const SAME_START = 100;

/** Whether some work is a timer that begins and ends with an animation. */
export const endsAnimation = (work: Span & { name: string }, animation: Span): boolean =>
  work.name === 'setTimeout' &&
  Math.abs((work.delay ?? 0) - (animation.delay ?? 0)) <= SAME_LENGTH &&
  Math.abs(work.startedAt - animation.startedAt) <= SAME_START;

export const endOf = ({ startedAt, delay = 0 }: Span): number => startedAt + delay;
