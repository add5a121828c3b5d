import type { Frame } from '../model/frame';
import { BidiError, type Plain, type Protocol } from '../protocol/bidi';
import { awaitBrowser } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';

export type Input = Plain<Protocol.Input.SourceActions>;

export async function sendInput(frame: Frame, deadline: Deadline, input: Input): Promise<void> {
  const sent = frame.tab.bidi.send('input.performActions', { context: frame.id, actions: [input] });
  await awaitBrowser(frame, deadline, sent).catch((error: unknown) => {
    // The input may itself have closed the frame. Whether it landed is for the page to say.
    if (!(error instanceof BidiError) || error.code === 'invalid argument') throw error;
  });
}
