import { once } from 'node:events';
import { statSync } from 'node:fs';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { displayPath } from '../../base/files/display-path';
import { UsageError } from '../../base/usage-error';
import type { ServerLog } from './server-log';

/** One entry of `config.server`, running. */
export interface AppServer {
  url: string;
  /** What it is, for messages. */
  name: string;
  log: ServerLog;
  /** Whether it has gone without being stopped. */
  hasDied(): Promise<boolean>;
  stop(): Promise<void>;
}

export async function listen(server: Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

export function assertFolder(folder: string, key: string): void {
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
  throw new UsageError(
    `config.server.${key}: there is no folder ${displayPath(folder)}. The path is relative to the env file.`,
  );
}
