import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { mediaTypeOf } from '../../base/media-type';
import type { FileContent } from '../../bridge/actions';
import { CallFailure } from '../call-failure';
import { awaitBrowser, takeHandover } from '../waiting/ask-page';
import type { ActionDescription } from './description';

const contentOf = (path: string): FileContent => ({
  name: basename(path),
  type: mediaTypeOf(path) ?? '',
  base64: readFileSync(path, 'base64'),
});

/** Gives the files to the input that the page hands over, as the browser's picker would. */
export const upload: ActionDescription<'upload'> = {
  // A browser elsewhere would look for the paths on its own disk, so it gets the content.
  forPage: (action, { user }) =>
    user.browser.traits.remote ? { ...action, files: action.paths.map(contentOf) } : action,
  confirms: 'landing',
  worksUnseen: true,
  async finish({ paths }, frame, deadline) {
    const { bidi, traits } = frame.tab.user.browser;
    if (traits.remote) return;
    const [input] = await takeHandover(frame, deadline);
    if (input?.type !== 'node' || !input.sharedId) throw new CallFailure('the page replaced it');
    const element = { sharedId: input.sharedId };
    const command = bidi.send('input.setFiles', { context: frame.id, element, files: paths });
    await awaitBrowser(frame, deadline, command);
  },
};
