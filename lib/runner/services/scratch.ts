import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { TemporaryFolder } from '../../base/files/temporary-folder';
import { removeScratchInSnaps } from '../../driver/connectors/install/snap';

/** The folder for a run's profiles and downloads. */
export class Scratch {
  private readonly folder = new TemporaryFolder(join(resolve(tmpdir()), 'specford-'));
  readonly path = this.folder.path;

  remove(): void {
    this.folder.remove();
    removeScratchInSnaps(this.path);
  }
}
