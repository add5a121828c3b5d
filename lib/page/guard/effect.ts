import { done, type Answer } from '../answer';

let pending: (() => Answer<null>) | undefined;

/** Remembers how to tell that the action under way has taken effect. */
export function expectEffect(check: () => Answer<null>): void {
  pending = check;
}

export function forgetEffect(): void {
  pending = undefined;
}

/** In a new document nothing is pending: the action led away from the page, so it had an effect. */
export const confirmEffect = (): Answer<null> => pending?.() ?? done(null);
