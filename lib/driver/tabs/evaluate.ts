import type { ArgsOf } from '../../bridge/calls';
import { awaitBrowser, heldValues } from '../waiting/ask-page';
import { BidiError, type Protocol } from '../protocol/bidi';
import type { Budget } from '../waiting/deadline';
import { CallFailure } from '../call-failure';
import type { Tab } from '../model/tab';
import { untilLocated } from '../waiting/until';
import { fromRemote, toLocal } from '../protocol/values';

/** Runs a function as the page's own code. With a locator, its elements are the first argument. */
export async function evaluate(
  tab: Tab,
  budget: Budget,
  { source, args, locator }: ArgsOf<'evaluate'>,
): Promise<unknown> {
  const values: Protocol.Script.LocalValue[] = args.map((value) => toLocal(value));
  // Even with no elements to find, this waits out a navigation that the page has just begun.
  const { frame } = await untilLocated(tab, budget, locator ?? { frames: [], steps: [] }, 'count', {
    hold: true,
  });
  if (locator) {
    const nodes = (await heldValues(frame, budget)) as Protocol.Script.NodeRemoteValue[];
    values.unshift({ type: 'array', value: nodes.map(({ sharedId = '' }) => ({ sharedId })) });
  }
  const command = tab.bidi.send('script.callFunction', {
    functionDeclaration: source,
    arguments: values,
    target: { context: frame.id },
    awaitPromise: true,
  });
  const reply = await awaitBrowser(frame, budget, command).catch((error: unknown) => {
    if (!(error instanceof BidiError)) throw error;
    throw new CallFailure(`it did not finish (${error.message})`);
  });
  if (reply.type === 'exception') throw new CallFailure(`it threw ${reply.exceptionDetails.text}`);
  return fromRemote(reply.result);
}
