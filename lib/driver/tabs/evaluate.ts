import type { ArgsOf } from '../../bridge/calls';
import { CallFailure } from '../call-failure';
import type { Tab } from '../model/tab';
import { BidiError, type Protocol } from '../protocol/bidi';
import { fromRemote, toLocal } from '../protocol/values';
import { awaitBrowser, takeHandover } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { untilLocated } from '../waiting/until-located';

/** Runs a function as the page's own code. With a locator, its elements are the first argument. */
export async function evaluate(
  tab: Tab,
  deadline: Deadline,
  { source, args, locator }: ArgsOf<'evaluate'>,
): Promise<unknown> {
  const values: Protocol.Script.LocalValue[] = args.map((value) => toLocal(value));
  // Even with no elements to find, this waits out a navigation that the page has just begun.
  const { frame } = await untilLocated(
    tab,
    deadline,
    locator ?? { frames: [], steps: [] },
    'count',
    {
      handOver: true,
    },
  );
  if (locator) {
    const nodes = (await takeHandover(frame, deadline)) as Protocol.Script.NodeRemoteValue[];
    values.unshift({ type: 'array', value: nodes.map(({ sharedId = '' }) => ({ sharedId })) });
  }
  const command = tab.bidi.send('script.callFunction', {
    functionDeclaration: source,
    arguments: values,
    target: { context: frame.id },
    awaitPromise: true,
  });
  const reply = await awaitBrowser(frame, deadline, command).catch((error: unknown) => {
    if (!(error instanceof BidiError)) throw error;
    throw new CallFailure(`it did not finish (${error.message})`);
  });
  if (reply.type === 'exception') throw new CallFailure(`it threw ${reply.exceptionDetails.text}`);
  return fromRemote(reply.result);
}
