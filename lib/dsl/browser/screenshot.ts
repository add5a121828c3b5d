import { extname, resolve } from 'node:path';
import { assertShape, flag, record, text } from '../../base/shape';
import { writeAtomically } from '../../base/files/write-atomically';
import type { Locator } from '../../bridge/locator';
import type { TabHandle } from '../calls/tab-handle';
import { host } from '../host';

export interface ScreenshotOptions {
  /** A .png, .jpg or .jpeg file, relative to `config.captureDir` or the working directory. */
  path?: string;
  /** The whole page, and not only what the window shows. Default: `false`. */
  fullPage?: boolean;
}

/** @internal */
export function takeScreenshot(
  tab: TabHandle,
  subject: string,
  given: string | ScreenshotOptions,
  locator?: Locator,
): Buffer {
  const options = typeof given === 'string' ? { path: given } : given;
  assertShape(options, record({ path: text, fullPage: flag }), 'options');
  const { path, fullPage } = options;
  const extension = extname(path ?? 'image.png').toLowerCase();
  if (!['.png', '.jpg', '.jpeg'].includes(extension)) {
    throw new TypeError(`A screenshot's file must end in .png, .jpg or .jpeg, unlike "${path}".`);
  }
  const shot = { format: extension === '.png' ? 'png' : 'jpeg', fullPage, locator } as const;
  const image = Buffer.from(
    tab.call('screenshot', shot, { what: `take a screenshot of ${subject}` }),
    'base64',
  );
  if (path) writeAtomically(resolve(host.settings.captureDir ?? '', path), image);
  return image;
}
