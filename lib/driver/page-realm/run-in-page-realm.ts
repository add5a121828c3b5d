import { CallFailure } from '../call-failure';
import type { Frame } from '../model/frame';
import { BidiError } from '../protocol/bidi';
import { fromRemote, toLocal } from '../protocol/values';

/**
 * Runs a function among the page's own scripts, for the little that the sandbox cannot do. It is
 * sent as its source, so it can refer to nothing outside itself. A page that has gone gives nothing.
 */
export async function runInPageRealm<Args extends unknown[], Result>(
  frame: Frame,
  code: (...args: Args) => Result,
  ...args: Args
): Promise<Awaited<Result> | undefined> {
  try {
    const reply = await frame.tab.bidi.send('script.callFunction', {
      functionDeclaration: String(code),
      arguments: args.map((value) => toLocal(value)),
      target: { context: frame.id },
      awaitPromise: true,
    });
    if (reply.type === 'success') return fromRemote(reply.result) as Awaited<Result>;
    throw new CallFailure(`the page could not be read (${reply.exceptionDetails.text})`);
  } catch (error) {
    if (error instanceof BidiError) return undefined;
    throw error;
  }
}
