import * as fs from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { displayPathFrom } from '../base/files/display-path';
import { messageOf } from '../base/message-of';
import { UsageError } from '../base/usage-error';

const HEADER = 'specford-files 1';

/** The folder for evidence and reports. It lists what it writes, so as to clear nothing else. */
export class ResultsFolder {
  readonly path: string;
  private readonly list: string;
  private readonly taken = new Set<string>();

  /** Runs with different `owner`s, such as shards, leave each other's files alone. */
  constructor(
    private readonly cwd: string,
    path: string,
    owner = '',
  ) {
    this.path = resolve(cwd, path);
    this.list = join(this.path, `.specford-files${owner && `-${owner}`}`);
  }

  /** A file in this folder, as the user would type it. */
  display(name: string): string {
    return displayPathFrom(this.cwd, resolve(this.path, name));
  }

  /** What has been written here, as paths from this folder. */
  listed(): string[] {
    if (!fs.existsSync(this.list)) return [];
    const [header, ...names] = fs.readFileSync(this.list, 'utf8').split(/\r?\n/);
    return header === HEADER ? names.filter(Boolean) : [];
  }

  clear(): void {
    this.taken.clear();
    const names = this.listed();
    if (names.length === 0) return;
    const root = fs.realpathSync(this.path);
    for (const name of names) {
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
    fs.unlinkSync(this.list);
  }

  /** A name for a new folder, made of a title's words. */
  newFolder(title: string): string {
    const words = title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '-');
    const base = [...words].slice(0, 60).join('').replace(/^-|-$/g, '') || 'test';
    for (let attempt = 1; ; attempt++) {
      const name = attempt === 1 ? base : `${base}-${attempt}`;
      if (this.taken.has(name) || fs.existsSync(join(this.path, name))) continue;
      this.taken.add(name);
      return name;
    }
  }

  /** A path for a new file in one of those folders, with a number in front if its name is taken. */
  newFile(folder: string, name: string): string {
    for (let attempt = 1; ; attempt++) {
      const path = join(folder, attempt === 1 ? name : `${attempt}-${name}`);
      if (!fs.existsSync(join(this.path, path))) return path;
    }
  }

  /** Gives the file's full path. One outside the folder is the user's from then on. */
  write(name: string, content: string | Uint8Array): string {
    const file = resolve(this.path, name);
    try {
      fs.mkdirSync(dirname(file), { recursive: true });
      if (file.startsWith(this.path + sep)) {
        fs.appendFileSync(
          this.list,
          `${fs.existsSync(this.list) ? '' : `${HEADER}\n`}${relative(this.path, file)}\n`,
        );
      }
      fs.writeFileSync(file, content);
    } catch (error) {
      throw new UsageError(`Could not write ${this.display(file)}: ${messageOf(error)}`);
    }
    return file;
  }

  /** A file in this folder, as a data: address. Without a type, it is an image. */
  embed(
    name: string,
    type = name.endsWith('.png') ? 'image/png' : 'image/jpeg',
  ): string | undefined {
    if (name.startsWith('data:')) return name;
    const file = join(this.path, name);
    if (!fs.existsSync(file)) return undefined;
    return `data:${type};base64,${fs.readFileSync(file, 'base64')}`;
  }
}
