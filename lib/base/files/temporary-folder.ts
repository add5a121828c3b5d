import { mkdtempSync, rmSync } from 'node:fs';

/** A folder that is removed when asked, or else when this process exits. */
export class TemporaryFolder {
  readonly path: string;

  constructor(prefix: string) {
    this.path = mkdtempSync(prefix);
    process.on('exit', this.remove);
  }

  readonly remove = (): void => {
    process.off('exit', this.remove);
    // A process that has just been killed may still be writing there.
    rmSync(this.path, { recursive: true, force: true, maxRetries: 5, retryDelay: 30 });
  };
}
