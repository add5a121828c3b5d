import { done, type NotYet } from '../answer';
import type { Outcome } from './gesture';
import { lastPress } from './listeners';

/** Its release was kept from the page, which would take the button for held when the mouse comes back. */
function cancelPress(): void {
  const { event, target } = lastPress() ?? {};
  if (!event || !target) return;
  const { pointerId, pointerType, isPrimary, clientX, clientY } = event;
  const init = { pointerId, pointerType, isPrimary, clientX, clientY };
  (target.isConnected ? target : document).dispatchEvent(
    new PointerEvent('pointercancel', { ...init, bubbles: true, composed: true }),
  );
}

/** For a click that cannot be tried again. It is done if the element has acted on the press alone. */
export function unlessPressSufficed(
  previous: Outcome | undefined,
  obstacle: NotYet,
): NotYet | { done: object } {
  if (!previous?.reacted) return obstacle;
  if (!previous.delivered?.includes('pointerup')) cancelPress();
  return done({});
}
