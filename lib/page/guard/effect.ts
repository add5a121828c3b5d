import { done, type Answer } from '../answer';

let pending: { check(): Answer<null>; ready?(): Promise<void> } | undefined;

/** Remembers how to tell that the action under way has taken effect, and what to wait for first. */
export function expectEffect(check: () => Answer<null>, ready?: () => Promise<void>): void {
  pending = { check, ready };
}

export function forgetEffect(): void {
  pending = undefined;
}

/** In a new document nothing is pending: the action led away from the page, so it had an effect. */
const checkEffect = (): Answer<null> => pending?.check() ?? done(null);

/** Whether it is known to have taken effect, with nothing to wait for first. */
export const isEffectiveAlready = (): boolean => !pending?.ready && 'done' in checkEffect();

export async function confirmEffect(): Promise<Answer<null>> {
  await pending?.ready?.();
  return checkEffect();
}
