// The mapper is general, and pays for that at each step. These keep its behaviour and drop its waits.
import { ActionDispatcher } from 'chromium-bidi/out/Default/gen/src/bidiMapper/modules/input/ActionDispatcher.js';
import { EventManager } from 'chromium-bidi/out/Default/gen/src/bidiMapper/modules/session/EventManager.js';
import type { MapperCdpConnection } from 'chromium-bidi/out/Default/gen/src/cdp/CdpConnection.js';
import { avoidingClosedWindows } from './closed-windows';
import { OWN_EVENT } from './corrections';
import { networkOptions } from './requests';

/** Marks a move that a press follows. No mouse has a twist, and the page never sees this one. */
const BEFORE_A_PRESS = -1;

// It would ask the page before each gesture, but a local browser is on our own system.
ActionDispatcher.isMacOS = async () => process.platform === 'darwin';

// It would look for a subscriber to each of Chromium's own events.
const { registerEvent } = EventManager.prototype;
EventManager.prototype.registerEvent = function (this: EventManager, event, context): void {
  if (event.method === OWN_EVENT || !event.method.startsWith('goog:cdp.'))
    registerEvent.call(this, event, context);
};

// Chromium keeps input in order, so each event need not wait for the page to handle the last.
ActionDispatcher.prototype.dispatchActions = async function (
  this: ActionDispatcher,
  ticks,
): Promise<void> {
  const sent: Promise<void>[] = [];
  for (const [index, tick] of ticks.entries()) {
    const action = tick[0]?.action;
    const isMove = action?.type === 'pointerMove';
    if (isMove && ticks[index + 1]?.[0]?.action.type === 'pointerDown')
      action.twist = BEFORE_A_PRESS;
    const sending = this.dispatchTickActions(tick);
    // The mapper learns where the pointer is only when the move has been answered.
    if (isMove) await sending;
    else sent.push(sending);
  }
  await Promise.all(sent);
};

export function takeShortcuts(cdp: MapperCdpConnection): void {
  const send = cdp.sendCommand.bind(cdp) as (
    method: string,
    params?: object,
    session?: string,
  ) => Promise<object>;
  const shortcut = (
    method: string,
    params?: { twist?: number; behavior?: string; functionDeclaration?: string },
    session?: string,
  ): Promise<object> => {
    if (method === 'Network.enable') return send(method, networkOptions(), session);
    if (method === 'Runtime.callFunctionOn' && params)
      return send(method, avoidingClosedWindows(params), session);
    // Under its own name, a download would overwrite an earlier one.
    if (method === 'Browser.setDownloadBehavior' && params?.behavior === 'allow')
      return send(method, { ...params, behavior: 'allowAndName' }, session);
    if (params?.twist !== BEFORE_A_PRESS) return send(method, params, session);
    // A lone move is held until the next frame, but a press behind it sends it on at once.
    send(method, { ...params, twist: undefined }, session).catch(() => {});
    return Promise.resolve({});
  };
  Object.assign(cdp, { sendCommand: shortcut });
}
