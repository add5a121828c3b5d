import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { mediaTypeOf } from '../../base/media-type';
import type { FileContent } from '../../bridge/actions';
import { CallFailure } from '../call-failure';
import { plannedInput } from '../input/planned-input';
import type { Frame } from '../model/frame';
import { answerFileChooser } from '../page-realm/file-chooser';
import { runInPageRealm } from '../page-realm/run-in-page-realm';
import { awaitBrowser, takeHandover } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { until } from '../waiting/until';
import type { ActionDescription, Landed } from './description';

const contentOf = (path: string): FileContent => ({
  name: basename(path),
  type: mediaTypeOf(path) ?? '',
  base64: readFileSync(path, 'base64'),
});

const tellChooser = (
  frame: Frame,
  deadline: Deadline,
  ...args: Parameters<typeof answerFileChooser>
): Promise<string | undefined> =>
  awaitBrowser(frame, deadline, runInPageRealm(frame, answerFileChooser, ...args));

async function awaitChooser({ frame, deadline }: Landed): Promise<void> {
  try {
    await until(frame.tab, deadline, async () => {
      const verdict = await tellChooser(frame, deadline, 'ask');
      if (verdict === 'taken') return { done: null };
      if (verdict) throw new CallFailure(verdict);
      return {
        notYet: { reason: 'it is not a file input, and a click on it opened no file chooser' },
      };
    });
  } finally {
    await tellChooser(frame, deadline, 'end');
  }
}

async function setFiles(paths: string[], { frame, deadline }: Landed): Promise<void> {
  const [input] = await takeHandover(frame, deadline);
  if (input?.type !== 'node' || !input.sharedId) throw new CallFailure('the page replaced it');
  const element = { sharedId: input.sharedId };
  const command = frame.tab.bidi.send('input.setFiles', {
    context: frame.id,
    element,
    files: paths,
  });
  await awaitBrowser(frame, deadline, command);
}

/** Gives the files to the input that the page hands over, or to the chooser that a click opens. */
export const upload: ActionDescription<'upload'> = {
  // A browser elsewhere would look for the paths on its own disk, so it gets the content.
  forPage: (action, { user }) =>
    user.browser.traits.remote ? { ...action, files: action.paths.map(contentOf) } : action,
  input: plannedInput,
  confirms: 'landing',
  worksUnseen: true,
  prepare: ({ paths }, frame, deadline) =>
    tellChooser(frame, deadline, 'begin', paths.map(contentOf)),
  undoMiss: (frame, deadline) => tellChooser(frame, deadline, 'end'),
  async finish({ paths }, landed) {
    if (landed.plan.point) await awaitChooser(landed);
    else if (!landed.frame.tab.user.browser.traits.remote) await setFiles(paths, landed);
  },
};
