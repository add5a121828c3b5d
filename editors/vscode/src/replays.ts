import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import send from 'send';
import * as vscode from 'vscode';

const RUNS_KEPT = 10;
const MISSING = `This replay is not there. Only those of the last ${RUNS_KEPT} runs are kept.`;

export interface RunFolder {
  path: string;
  /** The address of a test's replay. */
  linkTo(id: string): string;
  /** The report is written at the end of its run, so a link that is followed before then waits for this. */
  noteEnd(): void;
}

/**
 * Keeps the results of the latest runs, so that running one test leaves the replays of the others. They are served on
 * loopback, since a browser drops the # of a file's address, and is on another machine when the editor is remote.
 */
export class Replays {
  /** By a name that no other user of this machine can guess. */
  private readonly folders = new Map<string, { path: string; ended: Promise<void> }>();
  private server: Server | undefined;
  private address: Promise<vscode.Uri> | undefined;

  async newRun(): Promise<RunFolder> {
    const base = (await (this.address ??= this.listen())).toString(true).replace(/\/?$/, '/');
    const [key, path] = [
      randomBytes(16).toString('hex'),
      mkdtempSync(join(tmpdir(), 'specford-run-')),
    ];
    let noteEnd = (): void => {};
    this.folders.set(key, { path, ended: new Promise((resolve) => (noteEnd = resolve)) });
    for (const old of [...this.folders.keys()].slice(0, -RUNS_KEPT)) this.remove(old);
    return {
      path,
      noteEnd,
      linkTo: (id) =>
        `${base}${key}/report.html#test=${encodeURIComponent(id).replaceAll('%3A', ':').replaceAll('%40', '@')}`,
    };
  }

  dispose(): void {
    this.server?.close();
    for (const key of this.folders.keys()) this.remove(key);
  }

  private remove(key: string): void {
    rmSync(this.folders.get(key)?.path ?? '', { recursive: true, force: true });
    this.folders.delete(key);
  }

  private async listen(): Promise<vscode.Uri> {
    const server = (this.server = createServer((request, response) => {
      const [, key = '', path = ''] = /^\/(\w+)(\/[^?]*)/.exec(request.url ?? '') ?? [];
      const { path: root, ended } = this.folders.get(key) ?? {};
      const refuse = (): void =>
        void response.writeHead(404, { 'content-type': 'text/plain' }).end(MISSING);
      if (ended)
        void ended.then(() => send(request, path, { root }).on('error', refuse).pipe(response));
      else refuse();
    }));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const { port } = server.address() as AddressInfo;
    return vscode.env.asExternalUri(vscode.Uri.parse(`http://127.0.0.1:${port}/`));
  }
}
