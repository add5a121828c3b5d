import { statSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import { join } from 'node:path';
import send from 'send';
import { percentDecoded } from '../../base/text/percent-decoded';

const PAGES = ['html', 'htm'];

/** Files such as .env and .git stay private. `.well-known` is meant to be served. */
const isPrivate = (path: string): boolean =>
  path.split(/[/\\]/).some((part) => part.startsWith('.') && part !== '.well-known');

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * Serves a folder. `/about` may be about.html, and a folder's page is its index.html. `fallbackFor`
 * may name the file for a page that has none. A missing script or picture stays missing.
 */
export const serveFiles =
  (root: string, fallbackFor?: (path: string) => string | undefined): RequestListener =>
  (request, response) => {
    const [, path = '/', query = ''] = /^([^?]*)(.*)$/s.exec(request.url ?? '') ?? [];
    const refuse = (status: number, headers?: object): void => {
      if (response.headersSent) return void response.destroy();
      for (const name of response.getHeaderNames()) response.removeHeader(name);
      response.writeHead(status, { ...headers, 'content-type': 'text/plain' });
      response.end(status === 404 ? 'Not found' : response.statusMessage);
    };
    const file = percentDecoded(path);
    if (isPrivate(file)) return refuse(404);
    // A page wins over a folder of its name.
    const page =
      !isFile(join(root, file)) &&
      PAGES.find((kind) => isFile(join(root, `${file.replace(/\/$/, '')}.${kind}`)));
    const wanted = page && file !== '/' ? `${path.replace(/\/$/, '')}.${page}` : path;
    const index = PAGES.map((kind) => `index.${kind}`);
    const isForPage = request.method === 'GET' && !!request.headers.accept?.includes('text/html');
    const give = (name: string, mayFallBack: boolean): void =>
      void send(request, name, { root, index, dotfiles: 'allow' })
        .on('error', ({ status = 500, headers }: { status?: number; headers?: object }) => {
          const fallback = status === 404 && mayFallBack && fallbackFor?.(path);
          if (fallback) give(`/${fallback.split('/').map(encodeURIComponent).join('/')}`, false);
          else refuse(status, headers);
        })
        .on('directory', () =>
          refuse(301, { location: `${path.replace(/^[/\\]+/, '/')}/${query}` }),
        )
        .pipe(response);
    give(wanted, isForPage);
  };
