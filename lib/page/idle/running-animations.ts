import { shadowRootsIn } from '../dom/deep-search';

export interface RunningAnimation {
  animation: Animation;
  startedAt: number;
  /** How long it lasts. */
  delay: number;
}

/** The animations that will end by themselves, with their times by a clock that reads `now`. */
export function runningAnimations(now: number): RunningAnimation[] {
  return [
    ...Array.from(Document.prototype.getAnimations.call(document)),
    ...shadowRootsIn(document).flatMap((root) => Array.from(root.getAnimations())),
  ].flatMap((animation) => {
    const { playState, playbackRate, currentTime, effect } = animation;
    const end = effect?.getComputedTiming().endTime;
    // A scroll-driven animation counts in percent.
    if (playState !== 'running' || typeof end !== 'number') return [];
    const speed = Math.abs(playbackRate);
    const played = playbackRate < 0 ? end - Number(currentTime) : Number(currentTime);
    const delay = end / speed;
    return delay < Infinity ? [{ animation, startedAt: now - played / speed, delay }] : [];
  });
}
