import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { BrowserProcess, createProfile } from '../../browser-process';

export interface Display {
  /** What a program needs to use it. */
  env: NodeJS.ProcessEnv;
  end(): Promise<void>;
}

/** An Xauthority file that holds one secret for any display. Without it, every account could watch. */
function authority(): Buffer {
  const field = (bytes: Buffer): Buffer => Buffer.concat([Buffer.of(0, bytes.length), bytes]);
  const fields = [Buffer.of(), Buffer.of(), Buffer.from('MIT-MAGIC-COOKIE-1'), randomBytes(16)];
  return Buffer.concat([Buffer.of(0xff, 0xff), ...fields.map(field)]);
}

/** Starts a display that nobody sees. It has only an abstract socket, which leaves no file behind. */
export async function startDisplay(xvfb: string, scratch: string): Promise<Display> {
  const folder = createProfile(scratch);
  const file = join(folder, 'authority');
  writeFileSync(file, authority(), { mode: 0o600 });
  const args = '-displayfd 3 -nolisten tcp -nolisten unix -noreset -screen 0 1920x1080x24';
  const server = new BrowserProcess(xvfb, [...args.split(' '), '-auth', file], folder, {
    headed: false,
    pipes: ['pipe'],
  });
  const [number] = await server.started(once(server.tree.child.stdio[3] as Readable, 'data'));
  return {
    env: { DISPLAY: `:${String(number).trim()}`, XAUTHORITY: file },
    end: () => server.end(),
  };
}
