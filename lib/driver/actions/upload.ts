import { within } from '../../base/within';
import type { GivenFile } from '../../bridge/actions';
import { CallFailure } from '../call-failure';
import { plannedInput } from '../input/planned-input';
import type { Frame } from '../model/frame';
import { answerFileChooser } from '../page-realm/file-chooser';
import { attachFiles, runWithFiles } from '../page-realm/files';
import { RemoteNode } from '../page-realm/run-in-page-realm';
import { awaitBrowser, takeRemoteNodes } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import type { ActionDescription, Landed } from './description';

/** Asked for before the click, since a page may leave as soon as it has the files. */
const verdicts = new WeakMap<Frame, Promise<string | undefined>>();

async function awaitNextChooser(
  files: GivenFile[],
  frame: Frame,
  deadline: Deadline,
): Promise<void> {
  const begun = runWithFiles(frame, answerFileChooser, files, 'begin');
  await awaitBrowser(frame, deadline, begun);
  verdicts.set(
    frame,
    runWithFiles(frame, answerFileChooser, [], 'ask').catch(() => undefined),
  );
  // Input can overtake a question, and a page that is leaving takes none. This one is answered after that.
  await awaitBrowser(
    frame,
    deadline,
    runWithFiles(frame, () => null, []),
  );
}

const stopAwaiting = (frame: Frame, deadline: Deadline): Promise<unknown> =>
  awaitBrowser(frame, deadline, runWithFiles(frame, answerFileChooser, [], 'end')).catch(() => {});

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

async function setFiles(files: GivenFile[], { frame, deadline }: Landed): Promise<void> {
  const [input] = await takeRemoteNodes(frame, deadline);
  if (input?.type !== 'node' || !input.sharedId) throw new CallFailure('the page replaced it');
  const { sharedId } = input;
  const { bidi, user } = frame.tab;
  if (user.browser.traits.takesFilePaths && files.every((file) => typeof file === 'string')) {
    const command = bidi.send('input.setFiles', {
      context: frame.id,
      element: { sharedId },
      files,
    });
    return void (await awaitBrowser(frame, deadline, command));
  }
  const node = new RemoteNode(sharedId) as unknown as HTMLInputElement;
  if (!(await awaitBrowser(frame, deadline, runWithFiles(frame, attachFiles, files, node))))
    throw new CallFailure('the page replaced it');
}

/** Gives the files to the input that the page hands over, or to the chooser that a click opens. */
export const upload: ActionDescription<'upload'> = {
  // The page needs only their number.
  forPage: (action) => ({ ...action, files: action.files.map(() => '') }),
  input: plannedInput,
  confirms: 'landing',
  worksUnseen: true,
  prepare: ({ files }, frame, deadline) => awaitNextChooser(files, frame, deadline),
  undoMiss: stopAwaiting,
  finish: ({ files }, landed) =>
    landed.plan.point ? confirmChooser(landed) : setFiles(files, landed),
};
