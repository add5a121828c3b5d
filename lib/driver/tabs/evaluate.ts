import { isTagged, tagged } from '../../base/tagged';
import type { ArgsOf } from '../../bridge/calls';
import type { Locator } from '../../bridge/locator';
import { CallFailure } from '../call-failure';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { toNaturalForm } from '../page-realm/natural-form';
import { BidiError, type Protocol } from '../protocol/bidi';
import { fromRemote, toLocal } from '../protocol/values';
import { awaitBrowser, takeRemoteNodes } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { untilLocated } from '../waiting/until-located';

interface Found {
  frame: Frame;
  references: Protocol.Script.SharedReference[];
}

/**
 * Runs a function as the page's own code. With a locator, its elements are the first argument.
 * `elements` are for the queries among the others.
 */
export async function evaluate(
  tab: Tab,
  deadline: Deadline,
  { source, args, locator, elements = [] }: ArgsOf<'evaluate'>,
): Promise<unknown> {
  const find = async (wanted: Locator, keepRemoteNodes = true): Promise<Found> => {
    const { frame } = await untilLocated(tab, deadline, wanted, 'count', { keepRemoteNodes });
    const nodes = keepRemoteNodes ? await takeRemoteNodes(frame, deadline) : [];
    const references = (nodes as Protocol.Script.NodeRemoteValue[]).map(({ sharedId = '' }) => ({
      sharedId,
    }));
    return { frame, references };
  };
  const given: Found['references'] = [];
  for (const element of elements) given.push(...(await find(element)).references);
  // Even with no elements to find, this waits out a navigation that the page has just begun.
  const place = locator ?? { frames: elements[0]?.frames ?? [], steps: [] };
  const { frame, references } = await find(place, !!locator);
  const values = args.map((value) => toLocal(value, given));
  if (locator) values.unshift({ type: 'array', value: references });
  const command = tab.bidi.send('script.callFunction', {
    // Firefox awaits only its own promises, and not those of a library.
    functionDeclaration: tab.user.runsScripts
      ? `async (...args) => (${source}\n)(...args)`
      : source,
    arguments: values,
    target: { context: frame.id },
    awaitPromise: true,
    resultOwnership: 'root',
  });
  const reply = await awaitBrowser(frame, deadline, command).catch((error: unknown) => {
    if (!(error instanceof BidiError)) throw error;
    throw new CallFailure(`it did not finish (${error.message})`);
  });
  if (reply.type === 'exception') throw new CallFailure(`it threw ${reply.exceptionDetails.text}`);
  return naturalValueOf(frame, deadline, reply.result);
}

/** Most results arrive whole. For the others, the page is asked again. */
async function naturalValueOf(
  frame: Frame,
  deadline: Deadline,
  result: Protocol.Script.RemoteValue,
): Promise<unknown> {
  const { bidi } = frame.tab;
  const target = { context: frame.id };
  let isWhole = true;
  const plain = fromRemote(result, (opaque) => ((isWhole = false), opaque));
  const handle = 'handle' in result && result.handle;
  if (!handle) return plain;
  try {
    if (isWhole) return plain;
    const converting = bidi.send('script.callFunction', {
      functionDeclaration: String(toNaturalForm),
      arguments: [{ handle }],
      target,
      awaitPromise: false,
    });
    // The function may have sent its page away.
    const reply = await awaitBrowser(frame, deadline, converting).catch((error: unknown) => {
      if (!(error instanceof BidiError)) throw error;
    });
    if (reply?.type === 'success') return fromRemote(reply.result);
    return isTagged(plain) ? tagged('live', ...plain.parts) : plain;
  } finally {
    bidi.tell('script.disown', { handles: [handle], target });
  }
}
