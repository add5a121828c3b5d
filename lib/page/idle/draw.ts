import { done, type Answer } from '../answer';
import { afterFlush } from '../dom/changes';
import type { Attempt } from '../reaching/target';
import { whenNoTaskWaits } from './waiting-tasks';

/** Resolves once the page has run what is waiting, has drawn, and has run what that queued. */
export const flushAndDraw = (): Promise<void> => whenNoTaskWaits().then(afterFlush);

export async function draw(_: object, attempt: Attempt): Promise<Answer<null>> {
  if (attempt.runsScripts) await flushAndDraw();
  return done(null);
}
