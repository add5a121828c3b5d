import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { displayPathFrom } from '../../base/files/display-path';
import { listen } from '../../base/system/ports';
import { UsageError } from '../../base/usage-error';
import type { ServerConfig } from '../../config';
import { assertFolder, type AppServer } from './app-server';
import { ServerLog } from './server-log';
import { serveFiles } from './static-files';

export async function serveFolder(
  config: Extract<ServerConfig, { static: string }>,
  cwd: string,
): Promise<AppServer> {
  const { static: folder, fallback } = config;
  assertFolder(cwd, folder, 'static');
  const page = fallback === true ? 'index.html' : fallback || undefined;
  if (page && !existsSync(join(folder, page)))
    throw new UsageError(
      `config.server.fallback: there is no file ${displayPathFrom(cwd, join(folder, page))}.`,
    );
  const log = new ServerLog();
  const server = createServer(
    serveFiles(folder, (path) => {
      if (!page)
        log.add(
          `There is no file for ${path}. For a single-page app, set config.server.fallback.\n`,
        );
      return page;
    }),
  );
  return {
    url: `http://127.0.0.1:${await listen(server)}`,
    name: displayPathFrom(cwd, folder),
    log,
    hasDied: async () => false,
    stop: async () => server.close().closeAllConnections(),
  };
}
