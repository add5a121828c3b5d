import { existsSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { watch, type FSWatcher } from 'chokidar';
import { displayPath } from '../../base/files/display-path';
import { TEST_EXTENSIONS, hasExtension } from '../../loader/extensions';
import { isFixture } from './affected';

/** An editor may save a file in several writes. */
const DEBOUNCE = 30;
/** Files that editors and running apps write, such as logs and swap files. */
const NOT_SOURCE = /(^|[\\/])\.(?!env\b)|(~|\.(log|pid|tmp|sw.|db|sqlite3?)(-\w+)?)$/;

const isUnder = (file: string, path: string): boolean =>
  file === path || file.startsWith(path + sep);

/** Notices changes to the tests, to what they load, and to the app's source. */
export class FileWatcher {
  /** Changes since the last run that got as far as its tests. */
  readonly files = new Set<string>();
  isAppChanged = false;
  /** The files that the tests have loaded. */
  readonly known = new Set<string>();
  readonly ready: Promise<void>;
  private readonly watchers: FSWatcher[] = [];
  private readonly sources = new Set<string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly testFolders: string[],
    private readonly results: string,
    private readonly onChange: () => void,
  ) {
    this.ready = this.watch(testFolders, (file) => {
      // Tests write files too, and those must not start another run.
      const counts = this.known.has(file) || hasExtension(file, TEST_EXTENSIONS) || isFixture(file);
      if (counts) this.files.add(file);
      return counts;
    });
  }

  get watchesApp(): boolean {
    return this.sources.size > 0;
  }

  addLoaded(files: string[]): void {
    this.watchers[0]?.add(files.filter((file) => !this.known.has(file) && existsSync(file)));
    for (const file of files) this.known.add(file);
  }

  async addSources(paths: string[]): Promise<void> {
    for (const given of paths.filter((path) => !this.sources.has(path))) {
      this.sources.add(given);
      // A glob stands for the folder that it begins with.
      const path = existsSync(given) ? given : given.replace(/[\\/][^\\/]*[*?{].*/, '');
      if (!existsSync(path))
        process.stderr.write(`Warning: there is no ${displayPath(path)} to watch.\n`);
      const tests = this.testFolders.filter((folder) => !isUnder(path, folder));
      await this.watch([path], (file) => {
        const counts =
          !NOT_SOURCE.test(relative(path, file)) && !tests.some((folder) => isUnder(file, folder));
        this.isAppChanged ||= counts;
        return counts;
      });
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.watchers.map((watcher) => watcher.close()));
  }

  private watch(paths: string[], note: (file: string) => boolean): Promise<void> {
    const watcher = watch(paths, {
      ignoreInitial: true,
      atomic: false,
      ignored: (path) => path === this.results || /[\\/](node_modules|\.git)$/.test(path),
    });
    this.watchers.push(watcher);
    watcher.on('all', (_, file) => {
      if (!note(file)) return;
      clearTimeout(this.timer);
      this.timer = setTimeout(this.onChange, DEBOUNCE);
    });
    return new Promise((ready) => watcher.once('ready', () => ready()));
  }
}
