import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { mediaTypeOf } from '../../base/media-type';
import { readText } from '../../base/files/read-text';
import type { RouteResponse } from '../../dsl/browser/route';
import { namesLibrary, pageWithoutLibrary, withoutLibrary } from './library-copy';

/** No server has this name. A route answers for it, from the files on disk. */
export const ORIGIN = 'http://wru.localhost';
export const BLANK = '__blank.html';
const SCRIPT = { 'content-type': 'text/javascript; charset=utf-8' };
const HTML = { 'content-type': 'text/html; charset=utf-8' };

/** The files that a test's page can fetch: those of the working directory, or of the project that it lies in. */
export class Files {
  private readonly root: string;

  constructor(testFile: string) {
    const cwd = realpathSync('.');
    this.root = testFile.startsWith(cwd + sep) ? cwd : dirname(dirname(testFile));
  }

  /** A file keeps its whole path, so that any stack can be led back to it. */
  addressOf(file: string): string {
    return ORIGIN + pathToFileURL(file).pathname;
  }

  answer(url: string): RouteResponse {
    if (namesLibrary(url)) return { headers: SCRIPT, body: '__specfordWru.library(window);' };
    if (!url.startsWith(`${ORIGIN}/`)) return { status: 404 };
    const path = fileURLToPath(`file://${new URL(url).pathname}`);
    if (path.endsWith(sep + BLANK))
      return { headers: HTML, body: '<!doctype html><title>wru</title><body><div id="wru"></div>' };
    // A page written for a server of its own starts its paths at the project.
    const file = [path, join(this.root, path)].find(
      (one) =>
        !relative(this.root, one).startsWith('..') &&
        statSync(one, { throwIfNoEntry: false })?.isFile(),
    );
    if (!file) return { status: 404 };
    if (/\.html?$/i.test(file)) return { headers: HTML, body: pageWithoutLibrary(readText(file)) };
    if (/\.[cm]?js$/i.test(file)) return { headers: SCRIPT, body: withoutLibrary(readText(file)) };
    return {
      headers: { 'content-type': mediaTypeOf(file) ?? 'text/plain' },
      body: readFileSync(file),
    };
  }
}

/** The frames of a page's stack that are in files on disk, as Node would write them. */
export function framesIn(stack: string): string[] {
  const frames = stack.matchAll(
    /http:\/\/wru\.localhost(\/[^\s?#]*?)(?:[?#]\S*?)?:(\d+):(\d+)\)?$/gm,
  );
  return Array.from(
    frames,
    ([, path, line, column]) => `${fileURLToPath(`file://${path}`)}:${line}:${column}`,
  );
}
