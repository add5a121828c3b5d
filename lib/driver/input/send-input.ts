import type { Position } from '../../bridge/records';
import { CallFailure } from '../call-failure';
import type { Frame } from '../model/frame';
import { BidiError, type Plain, type Protocol } from '../protocol/bidi';
import { awaitBrowser } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';

export type Input = Plain<Protocol.Input.SourceActions>;

const hasPlace = (action: Input['actions'][number]): action is typeof action & Position =>
  'x' in action;

/** Sends real input, whose points are those of `frame`. */
export async function sendInput(frame: Frame, deadline: Deadline, input: Input): Promise<void> {
  const { tab } = frame;
  const actions: Input['actions'][number][] = input.actions;
  const last = actions.findLast(hasPlace);
  if (last) tab.mouse = { frame, point: { x: last.x, y: last.y } };
  const viaTop = input.type !== 'key' && tab.user.browser.traits.routesMouseFromTop;
  const placed = actions.map((action) => {
    if (!viaTop || !hasPlace(action)) return action;
    const { x, y } = frame.toTopPage(action);
    // The wheel takes whole numbers only.
    return {
      ...action,
      ...(input.type === 'wheel' ? { x: Math.round(x), y: Math.round(y) } : { x, y }),
    };
  });
  const sent = tab.bidi.send('input.performActions', {
    context: viaTop ? tab.top.id : frame.id,
    actions: [{ ...input, actions: placed } as Input],
  });
  await awaitBrowser(frame, deadline, sent).catch((error: unknown) => {
    if (error instanceof BidiError && error.code === 'move target out of bounds' && !frame.parent)
      throw new CallFailure('that is outside the window');
    // The input may itself have closed the frame. Whether it landed is for the page to say.
    if (!(error instanceof BidiError) || error.code === 'invalid argument') throw error;
  });
}
