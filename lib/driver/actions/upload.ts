import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { mediaTypeOf } from '../../base/media-type';
import type { Locator } from '../../bridge/locator';
import { awaitBrowser, heldValues } from '../waiting/ask-page';
import type { Budget } from '../waiting/deadline';
import { CallFailure } from '../call-failure';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { untilLocated } from '../waiting/until';

/** Attaches files to a file input, and gives the frames that lead to it. */
export async function upload(
  tab: Tab,
  budget: Budget,
  locator: Locator,
  paths: string[],
): Promise<Frame[]> {
  // A browser elsewhere would look for the paths on its own disk, so it gets the content.
  const files = tab.user.browser.traits.remote
    ? paths.map((path) => ({
        name: basename(path),
        type: mediaTypeOf(path) ?? '',
        base64: readFileSync(path, 'base64'),
      }))
    : undefined;
  const { frame, frames } = await untilLocated(tab, budget, locator, 'aimUpload', {
    count: paths.length,
    files,
  });
  if (files) return frames;
  const [input] = await heldValues(frame, budget);
  if (input?.type !== 'node' || !input.sharedId) throw new CallFailure('the page replaced it');
  const element = { sharedId: input.sharedId };
  await awaitBrowser(
    frame,
    budget,
    tab.bidi.send('input.setFiles', { context: frame.id, element, files: paths }),
  );
  return frames;
}
