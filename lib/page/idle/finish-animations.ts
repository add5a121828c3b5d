import { done, type Answer } from '../answer';
import { nextFrame } from '../dom/changes';
import { finishWork } from './ask-observer';

/** An animation's events come with the next frame, and so before the timer that stands in for them. */
export async function finishAnimations(ids: {
  animations: number[];
  timers: number[];
}): Promise<Answer<null>> {
  ids.animations.forEach(finishWork);
  await nextFrame();
  ids.timers.forEach(finishWork);
  return done(null);
}
