import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { mediaTypeOf } from '../../base/media-type';
import type { FileContent, GivenFile } from '../../bridge/actions';
import type { Frame } from '../model/frame';
import { callInPageRealm } from './run-in-page-realm';

const contentOf = (file: GivenFile): FileContent =>
  typeof file === 'string'
    ? { name: basename(file), type: mediaTypeOf(file) ?? '', base64: readFileSync(file, 'base64') }
    : file;

function makeFiles(contents: FileContent[]): File[] {
  return contents.map(({ name, type, base64, relativePath }) => {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    // A form sends a folder's file under its path, while a script sees only its name.
    const file = new File([bytes], relativePath ?? name, { type });
    const seen = { name: { value: name }, webkitRelativePath: { value: relativePath } };
    return relativePath ? Object.defineProperties(file, seen) : file;
  });
}

/** As `runInPageRealm`, with the page's own `File` for each of these as the first argument. */
export const runWithFiles = <Args extends unknown[], Result>(
  frame: Frame,
  code: (files: File[], ...args: Args) => Result,
  files: GivenFile[],
  ...args: Args
): Promise<Awaited<Result> | undefined> =>
  callInPageRealm(
    frame,
    `(contents, ...args) => (${String(code)})((${String(makeFiles)})(contents), ...args)`,
    [files.map(contentOf), ...args],
  );

/** Gives files to an input, as its chooser would. */
export function attachFiles(files: File[], input: HTMLInputElement): true {
  const transfer = new DataTransfer();
  for (const file of files) transfer.items.add(file);
  input.files = transfer.files;
  input.dispatchEvent(new Event('input', { bubbles: true, composed: true }));
  input.dispatchEvent(new Event('change', { bubbles: true }));
  return true;
}
