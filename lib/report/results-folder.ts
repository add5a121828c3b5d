import * as fs from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { displayPathFrom } from '../base/files/display-path';
import { isRunningElsewhere, ownMark, removeAtExit } from '../base/files/process-mark';
import { messageOf } from '../base/message-of';
import { UsageError } from '../base/usage-error';

const HEADER = 'specford-files 1';
/** With a process's mark after it: the list of what that process has written, which lasts while it runs. */
const IN_USE = '.specford-in-use-';

function readList(list: string): string[] {
  try {
    const [header, ...names] = fs.readFileSync(list, 'utf8').split(/\r?\n/);
    return header === HEADER ? names.filter((name) => name && name !== HEADER) : [];
  } catch {
    return [];
  }
}

function addToList(list: string, names: string[]): void {
  const lines = fs.existsSync(list) ? names : [HEADER, ...names];
  if (names.length > 0) fs.appendFileSync(list, `${lines.join('\n')}\n`);
}

/** The folder for evidence and reports. It lists what it writes, so as to clear nothing else. */
export class ResultsFolder {
  readonly path: string;
  private readonly list: string;
  private readonly ownList: string;
  private clearedAt = Infinity;

  /** Runs with different `owner`s, such as shards, leave each other's files alone. */
  constructor(
    private readonly cwd: string,
    path: string,
    owner = '',
  ) {
    this.path = resolve(cwd, path);
    this.list = join(this.path, `.specford-files${owner && `-${owner}`}`);
    this.ownList = join(this.path, IN_USE + ownMark());
  }

  /** A file in this folder, as the user would type it. */
  display(name: string): string {
    return displayPathFrom(this.cwd, resolve(this.path, name));
  }

  /** What has been written here, as paths from this folder. */
  listed(): string[] {
    return readList(this.list);
  }

  /** Removes what earlier runs have written, and leaves what belongs to one that is still going. */
  clear(): void {
    this.clearedAt = Date.now();
    const names = this.listed();
    if (names.length === 0) return;
    for (const list of [this.list, this.ownList]) fs.rmSync(list, { force: true });
    const inUse = this.inUse();
    addToList(
      this.list,
      names.filter((name) => inUse.has(name)),
    );
    const root = fs.realpathSync(this.path);
    for (const name of names.filter((name) => !inUse.has(name))) {
      const file = join(root, name);
      try {
        // Neither a path in the list nor a link on the way may lead out of the folder.
        if (!file.startsWith(root + sep) || fs.realpathSync(dirname(file)) !== dirname(file))
          continue;
        fs.unlinkSync(file);
        for (let folder = dirname(file); folder !== root; folder = dirname(folder))
          fs.rmdirSync(folder);
      } catch {
        // It has gone already, or its folder holds other files.
      }
    }
  }

  /** Makes a folder, with a name from a title's words. */
  newFolder(title: string): string {
    const words = title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '-');
    const base = [...words].slice(0, 60).join('').replace(/^-|-$/g, '') || 'test';
    for (let attempt = 1; ; attempt++) {
      const name = attempt === 1 ? base : `${base}-${attempt}`;
      // Only one of two runs can be the one that makes it.
      const make = (): string | undefined =>
        fs.mkdirSync(join(this.path, name), { recursive: true });
      if (!fs.existsSync(join(this.path, name)) && this.writing(name, make)) return name;
    }
  }

  /** A path for a new file in one of those folders, with a number in front if its name is taken. */
  newFile(folder: string, name: string): string {
    for (let attempt = 1; ; attempt++) {
      const path = join(folder, attempt === 1 ? name : `${attempt}-${name}`);
      if (!fs.existsSync(join(this.path, path))) return path;
    }
  }

  /** The usual name of a report, unless another run has written that one while this was going. */
  nameForReport(usual: string): string {
    const writtenAt = fs.statSync(join(this.path, usual), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    const isAnothers =
      writtenAt > this.clearedAt || (this.clearedAt < Infinity && this.inUse().has(usual));
    return isAnothers ? this.newFile('', usual) : usual;
  }

  /** Gives the file's full path. One outside the folder is the user's from then on. */
  write(name: string, content: string | Uint8Array): string {
    const file = this.prepare(name);
    this.writing(name, () => fs.writeFileSync(file, content));
    return file;
  }

  /** For a file that is too large to be held in memory. */
  async writeInParts(name: string, parts: AsyncIterable<string>): Promise<string> {
    const file = this.prepare(name);
    const handle = this.writing(name, () => fs.openSync(file, 'w'));
    try {
      for await (const part of parts) this.writing(name, () => fs.writeFileSync(handle, part));
    } finally {
      fs.closeSync(handle);
    }
    return file;
  }

  /** Nothing, if the file has gone or is not in this folder. */
  read(name: string): Buffer | undefined {
    return this.holds(name) ? fs.readFileSync(join(this.path, name)) : undefined;
  }

  holds(name: string): boolean {
    const file = join(this.path, name);
    return file.startsWith(this.path + sep) && fs.existsSync(file);
  }

  sizeOf(name: string): number {
    return this.holds(name) ? fs.statSync(join(this.path, name)).size : 0;
  }

  private inUse(): Set<string> {
    const lists = fs.existsSync(this.path)
      ? fs.readdirSync(this.path).filter((name) => name.startsWith(IN_USE))
      : [];
    return new Set(
      lists.flatMap((name) => {
        const list = join(this.path, name);
        const lastSeenAt = fs.statSync(list, { throwIfNoEntry: false })?.mtimeMs ?? 0;
        if (isRunningElsewhere(name.slice(IN_USE.length), lastSeenAt)) return readList(list);
        if (list !== this.ownList) fs.rmSync(list, { force: true });
        return [];
      }),
    );
  }

  private prepare(name: string): string {
    const file = resolve(this.path, name);
    this.writing(name, () => {
      fs.mkdirSync(dirname(file), { recursive: true });
      if (!file.startsWith(this.path + sep)) return;
      removeAtExit(this.ownList);
      for (const list of [this.ownList, this.list]) addToList(list, [relative(this.path, file)]);
    });
    return file;
  }

  private writing<T>(name: string, write: () => T): T {
    try {
      return write();
    } catch (error) {
      throw new UsageError(`Could not write ${this.display(name)}: ${messageOf(error)}`);
    }
  }
}
