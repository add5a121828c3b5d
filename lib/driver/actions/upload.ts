import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { mediaTypeOf } from '../../base/media-type';
import { within } from '../../base/within';
import type { FileContent } from '../../bridge/actions';
import { CallFailure } from '../call-failure';
import { plannedInput } from '../input/planned-input';
import type { Frame } from '../model/frame';
import { answerFileChooser } from '../page-realm/file-chooser';
import { runInPageRealm } from '../page-realm/run-in-page-realm';
import { awaitBrowser, takeHandover } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import type { ActionDescription, Landed } from './description';

const contentOf = (path: string): FileContent => ({
  name: basename(path),
  type: mediaTypeOf(path) ?? '',
  base64: readFileSync(path, 'base64'),
});

/** Asked for before the click, since a page may leave as soon as it has the files. */
const verdicts = new WeakMap<Frame, Promise<string | undefined>>();

async function awaitNextChooser(paths: string[], frame: Frame, deadline: Deadline): Promise<void> {
  const begun = runInPageRealm(frame, answerFileChooser, 'begin', paths.map(contentOf));
  await awaitBrowser(frame, deadline, begun);
  verdicts.set(
    frame,
    runInPageRealm(frame, answerFileChooser, 'ask').catch(() => undefined),
  );
}

const stopAwaiting = (frame: Frame, deadline: Deadline): Promise<unknown> =>
  awaitBrowser(frame, deadline, runInPageRealm(frame, answerFileChooser, 'end')).catch(() => {});

async function confirmChooser({ frame, deadline }: Landed): Promise<void> {
  const reason = 'it is not a file input, and a click on it opened no file chooser';
  const verdict = await deadline.race(
    within(deadline.wait, Promise.resolve(verdicts.get(frame))),
    reason,
  );
  await stopAwaiting(frame, deadline);
  if (verdict !== 'taken')
    throw new CallFailure(verdict || reason, verdict ? {} : { waited: deadline.wait });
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
  prepare: ({ paths }, frame, deadline) => awaitNextChooser(paths, frame, deadline),
  undoMiss: stopAwaiting,
  async finish({ paths }, landed) {
    if (landed.plan.point) await confirmChooser(landed);
    else if (!landed.frame.tab.user.browser.traits.remote) await setFiles(paths, landed);
  },
};
