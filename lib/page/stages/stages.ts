import type { Aim, InputPlan } from '../actions/plan';
import { done, isNotYet, type Answer, type NotYet } from '../answer';
import { afterFlush, nextChange } from '../dom/changes';
import type { Outcome } from '../guard/gesture';
import { skipAnimations } from '../idle/skip-animations';
import { staysAsItIs } from '../idle/stays-as-it-is';
import type { Attempt } from '../reaching/target';

/**
 * An action that takes several inputs, written from first to last. It yields each plan, or the
 * reason to retry that it waits on, and goes on from there at the driver's next try.
 */
export type Stages<T = void> = AsyncGenerator<Answer<InputPlan>, T, void>;

/** The try that is under way. Stages keep this one object, and each try renews what is in it. */
export interface Progress {
  aim: Aim;
  attempt: Attempt;
  secret?: boolean;
}

let current: { progress: Progress; stages: Stages } | undefined;

/** Goes on with this call's stages, if it has begun any. */
export function resumeStages(aim: Aim, attempt: Attempt): Promise<Answer<InputPlan>> | undefined {
  if (current?.progress.aim.call !== aim.call) return undefined;
  const { progress, stages } = current;
  Object.assign(progress, { aim, attempt });
  return stages.next().then(
    (next) => {
      const answer = next.done ? done({}) : next.value;
      return 'done' in answer ? done({ ...answer.done, secret: progress.secret }) : answer;
    },
    (error: unknown) => {
      current = undefined;
      throw error;
    },
  );
}

export function inStages(
  aim: Aim,
  attempt: Attempt,
  start: (progress: Progress) => Stages,
): Promise<Answer<InputPlan>> {
  const progress = { aim, attempt };
  current = { progress, stages: start(progress) };
  return resumeStages(aim, attempt) as Promise<Answer<InputPlan>>;
}

/** Tries until there is no reason to retry, within the call's wait. */
export async function* untilClear<T>(tryOnce: () => T | NotYet | Promise<T | NotYet>): Stages<T> {
  for (;;) {
    const result = await tryOnce();
    if (!isNotYet(result)) return result;
    yield result;
  }
}

/** Has the driver send the input that the guard is armed for, and gives what became of it. */
export async function* send(progress: Progress, plan: InputPlan): Stages<Outcome> {
  const { token } = progress.aim;
  yield done({ continues: true, ...plan });
  const { previous } = progress.aim;
  return previous?.token === token ? previous : { miss: { reason: 'the input was not sent' } };
}

/** Waits a little for what may not happen, and no longer than the page has work that could bring it about. */
export async function happensSoon(
  { aim, attempt }: Progress,
  time: number,
  condition: () => unknown,
): Promise<boolean> {
  let end = performance.now() + (attempt.runsScripts ? time : 0);
  while (!condition()) {
    const left = end - performance.now();
    if (left <= 0 || (await staysAsItIs(left))) return !!condition();
    if (condition()) break;
    const skipped = await skipAnimations(aim.call, attempt, { within: left });
    end -= skipped;
    if (!skipped) await nextChange(5);
  }
  return true;
}

export const letPageRun = async ({ attempt }: Progress): Promise<void> =>
  attempt.runsScripts ? afterFlush() : undefined;
