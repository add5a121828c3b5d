import { statSync } from 'node:fs';
import { displayPathFrom } from '../../base/files/display-path';
import { UsageError } from '../../base/usage-error';
import type { Workspace } from '../../base/workspace';
import type { ServerLog } from './server-log';

/** One entry of `config.server`, running. */
export interface AppServer {
  url: string;
  /** What it is, for messages. */
  name: string;
  log: ServerLog;
  /** Whether it has gone without being stopped. */
  hasDied(): Promise<boolean>;
  /** `isHurried` after Ctrl-C, which leaves little time. */
  stop(isHurried: boolean): Promise<void>;
}

export interface ServerContext extends Workspace {
  /** Takes a line for the user, such as that the server is slow to start. */
  onStatus(text: string): void;
  onWarning(text: string): void;
}

export function assertFolder(cwd: string, folder: string, key: string): void {
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
  throw new UsageError(
    `config.server.${key}: there is no folder ${displayPathFrom(cwd, folder)}. The path is relative to the env file.`,
  );
}
