import { setTimeout as delay } from 'node:timers/promises';
import { within } from '../../base/within';
import type { Tab } from '../model/tab';
import { REACTION } from '../network/flight';

/** A worker that is busy for longer than this is computing, and not answering a message. */
const LONGEST_TURN = 250;

/** Lets workers take up the messages that pages have sent them by the end of `pagesTurns`. */
export async function giveWorkersTurn(
  { bidi }: Tab,
  pagesTurns: Promise<unknown>[],
): Promise<void> {
  const [found] = await Promise.all([
    bidi.send('script.getRealms', { type: 'dedicated-worker' }).catch(() => undefined),
    ...pagesTurns,
  ]);
  if (!found?.realms.length) return;
  const turns = found.realms.map(({ realm }) =>
    bidi
      .send('script.evaluate', {
        expression: 'new Promise((resolve) => setTimeout(resolve))',
        target: { realm },
        awaitPromise: true,
      })
      // Firefox lists workers, but runs nothing in them.
      .catch(() => delay(REACTION)),
  );
  await within(LONGEST_TURN, Promise.all(turns));
}
