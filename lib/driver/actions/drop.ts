import type { Position } from '../../bridge/records';
import { CallFailure } from '../call-failure';
import { dropFiles } from '../page-realm/drop-files';
import { runWithFiles } from '../page-realm/files';
import { awaitBrowser } from '../waiting/ask-page';
import type { ActionDescription } from './description';

/** No protocol input carries files, so the page gets the events of a drag from outside the window. */
export const drop: ActionDescription<'drop'> = {
  forPage: (action) => ({ ...action, files: [] }),
  confirms: 'landing',
  async finish({ files }, { frame, deadline, plan }) {
    if (!frame.runsScripts) throw new CallFailure('a page without scripts takes no drop');
    const dropping = runWithFiles(frame, dropFiles, files, plan.point as Position);
    const refusal = await awaitBrowser(frame, deadline, dropping);
    if (refusal !== '') throw new CallFailure(refusal ?? 'the page was replaced before the drop');
  },
};
