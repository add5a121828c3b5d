interface Span {
  startedAt: number;
  delay?: number;
}

/** A library adds a few milliseconds to the timer that stands in for `transitionend`. */
const SAME_LENGTH = 20;
const SAME_START = 100;
/** An animation starts with the next frame, which a busy page draws late. */
const LATEST_FRAME = 250;

/** Whether some work is a timer that begins and ends with an animation. */
export const endsAnimation = (work: Span & { name: string }, animation: Span): boolean =>
  work.name === 'setTimeout' &&
  Math.abs((work.delay ?? 0) - (animation.delay ?? 0)) <= SAME_LENGTH &&
  work.startedAt - animation.startedAt <= SAME_START &&
  animation.startedAt - work.startedAt <= LATEST_FRAME;

export const endOf = ({ startedAt, delay = 0 }: Span): number => startedAt + delay;
