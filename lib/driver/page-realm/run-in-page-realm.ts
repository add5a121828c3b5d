import { CallFailure } from '../call-failure';
import type { Frame } from '../model/frame';
import { BidiError } from '../protocol/bidi';
import { fromRemote, toLocal } from '../protocol/values';

/** Stands for a node of the page, as an argument. */
export class RemoteNode {
  constructor(readonly sharedId: string) {}
}

export async function callInPageRealm<Result>(
  frame: Frame,
  functionDeclaration: string,
  args: unknown[],
): Promise<Result | undefined> {
  try {
    const reply = await frame.tab.bidi.send('script.callFunction', {
      functionDeclaration,
      arguments: args.map((value) => (value instanceof RemoteNode ? { ...value } : toLocal(value))),
      target: { context: frame.id },
      awaitPromise: true,
    });
    if (reply.type === 'success') return fromRemote(reply.result) as Result;
    throw new CallFailure(`the page could not be read (${reply.exceptionDetails.text})`);
  } catch (error) {
    if (error instanceof BidiError) return undefined;
    throw error;
  }
}

/**
 * Runs a function among the page's own scripts, for the little that the sandbox cannot do. It is
 * sent as its source, so it can refer to nothing outside itself. A page that has gone gives nothing.
 */
export const runInPageRealm = <Args extends unknown[], Result>(
  frame: Frame,
  code: (...args: Args) => Result,
  ...args: Args
): Promise<Awaited<Result> | undefined> => callInPageRealm(frame, String(code), args);
