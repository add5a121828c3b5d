import { join } from 'node:path';
import { eventually, freePort, start } from './project';

/** Runs a server script for the enclosing suite, with its port in PORT. */
export function servePages(script = 'page-server.mjs') {
  const served = { url: undefined };
  let server;
  before(async () => {
    const port = await freePort();
    server = start(process.execPath, [join(__dirname, script)], { env: { PORT: port } });
    served.url = `http://127.0.0.1:${port}`;
    await eventually(() => fetch(served.url).catch(() => false), script);
  });
  after(() => server.child.kill());
  return served;
}
