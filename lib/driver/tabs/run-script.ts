import type { ResultOf } from '../../bridge/calls';
import type { Tab } from '../model/tab';
import { BidiError } from '../protocol/bidi';
import { awaitBrowser } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';

/** Runs code as a script of the page's own, whatever its policy. Nothing of ours runs with it, so no prototype matters. */
export async function runScript(
  { bidi, top }: Tab,
  deadline: Deadline,
  { source }: { source: string },
): Promise<ResultOf<'runScript'>> {
  const command = bidi.send('script.evaluate', {
    expression: source,
    target: { context: top.id },
    awaitPromise: false,
    serializationOptions: { maxObjectDepth: 0 },
  });
  // A page that is leaving gives nothing.
  const reply = await awaitBrowser(top, deadline, command).catch((error: unknown) => {
    if (!(error instanceof BidiError)) throw error;
  });
  if (!reply) return {};
  if (reply.type === 'success')
    return { value: reply.result.type === 'string' ? reply.result.value : undefined };
  const { text, stackTrace } = reply.exceptionDetails;
  const frames = stackTrace.callFrames.map(
    ({ url, lineNumber, columnNumber }) => `${url}:${lineNumber + 1}:${columnNumber + 1}`,
  );
  return { thrown: { message: text, stack: frames.join('\n') } };
}
