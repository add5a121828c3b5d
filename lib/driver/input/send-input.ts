import type { Position } from '../../bridge/records';
import type { Frame } from '../model/frame';
import { BidiError, type Plain, type Protocol } from '../protocol/bidi';
import { awaitBrowser } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';

export type Input = Plain<Protocol.Input.SourceActions>;

const hasPlace = (action: Input['actions'][number]): action is typeof action & Position =>
  'x' in action;

/** Close enough to tell which frames share a process. */
function siteOf(frame: Frame): string {
  const host = URL.parse(frame.url)?.hostname.split('.').slice(-2).join('.');
  return host || (frame.parent ? siteOf(frame.parent) : '');
}

/**
 * The frame to address. Browsers misplace input for a transformed frame, so it goes through the
 * page around that. Firefox passes it on only within a process.
 */
function mouseReceiverFor(frame: Frame): Frame {
  if (frame.tab.user.browser.traits.routesMouseFromTop) return frame.tab.top;
  if (!frame.parent || siteOf(frame.parent) !== siteOf(frame)) return frame;
  const outer = mouseReceiverFor(frame.parent);
  const [a, b, c, d] = frame.placement;
  const isTransformed = Math.hypot(a - 1, b, c, d - 1) > 0.01;
  return isTransformed || outer !== frame.parent ? outer : frame;
}

/** Sends real input, whose points are those of `frame`. */
export async function sendInput(frame: Frame, deadline: Deadline, input: Input): Promise<void> {
  const { tab } = frame;
  const actions: Input['actions'][number][] = input.actions;
  const last = actions.findLast(hasPlace);
  if (last && input.id !== 'finger') tab.mouse = { frame, point: { x: last.x, y: last.y } };
  const receiver = input.type === 'key' ? frame : mouseReceiverFor(frame);
  const placed = actions.map((action) => {
    if (!hasPlace(action)) return action;
    const { x, y } = frame.pointIn(receiver, action);
    // The wheel takes whole numbers only.
    return {
      ...action,
      ...(input.type === 'wheel' ? { x: Math.round(x), y: Math.round(y) } : { x, y }),
    };
  });
  const sent = tab.bidi.send('input.performActions', {
    context: receiver.id,
    actions: [{ ...input, actions: placed } as Input],
  });
  const taken = deadline.account.during('its input', () => awaitBrowser(frame, deadline, sent));
  await taken.catch((error: unknown) => {
    // The input may itself have closed the frame. Whether it landed is for the page to say.
    if (!(error instanceof BidiError) || error.code === 'invalid argument') throw error;
  });
}
