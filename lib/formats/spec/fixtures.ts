import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { displayPath } from '../../base/display-path';
import { messageOf } from '../../base/message-of';
import { didYouMean } from '../../base/text/nearest';
import { literal } from '../../base/text/literal';
import { quote } from '../../base/text/quote';
import { Mistake, type Reference, type Statement } from './tree';

const EXTENSIONS = ['.json', '.js', '.ts'];

/** Gives what a fixture file exports. */
export type FixtureLoader = (file: string) => unknown;

const kindAt = (path: string): 'file' | 'folder' | undefined => {
  const stats = path.includes('\0') ? undefined : statSync(path, { throwIfNoEntry: false });
  return stats && (stats.isDirectory() ? 'folder' : 'file');
};

function nearestFixturesFolder(folder: string): string | undefined {
  if (kindAt(join(folder, 'fixtures')) === 'folder') return join(folder, 'fixtures');
  return dirname(folder) === folder ? undefined : nearestFixturesFolder(dirname(folder));
}

/** Stands for a fixture that could not be loaded, or need not be. Any key is taken on trust. */
export const UNREAD = Symbol('an unread fixture');

/** The fixtures that a .spec file has required so far. */
export class Fixtures {
  /** May give a name in place of the code that reads an environment variable. */
  onVariable = (_name: string, code: string): string => code;
  private readonly values = new Map<string, unknown>();

  constructor(
    private readonly specFile: string,
    private readonly load: FixtureLoader,
    /** Every name that the file requires, on any line. */
    private readonly allNames: Set<string>,
  ) {}

  require({ path, name, column }: Statement & { type: 'require' }): void {
    this.values.set(name, UNREAD);
    const folder = nearestFixturesFolder(dirname(this.specFile));
    if (!folder)
      throw new Mistake(
        column,
        `There is no fixtures folder beside or above this file, in which to find ${quote(path)}.`,
      );
    const named = EXTENSIONS.some((extension) => path.endsWith(extension)) ? [''] : [];
    const file = [...named, ...EXTENSIONS]
      .map((extension) => join(folder, path + extension))
      .find((candidate) => kindAt(candidate) === 'file');
    if (!file)
      throw new Mistake(column, `There is no ${path}.json, .js or .ts in ${displayPath(folder)}.`);
    try {
      const exported = this.load(file) as { __esModule?: boolean; default?: unknown } | null;
      this.values.set(
        name,
        exported?.__esModule && 'default' in exported ? exported.default : exported,
      );
    } catch (error) {
      throw new Mistake(
        column,
        `The fixture ${displayPath(file)} cannot be loaded:\n${messageOf(error)}`,
      );
    }
  }

  /** The code for a reference's text. A variable is read as the test runs, and so is never written out. */
  code(reference: Reference, isCss = false): string {
    const [, name] = /^env\.([A-Za-z_]\w*)$/.exec(reference.text) ?? [];
    if (!name || reference.quoted || this.allNames.has('env'))
      return literal(this.resolve(reference, isCss));
    return this.onVariable(name, `process.env.${name} ?? assert.fail('Set the variable ${name}.')`);
  }

  /** A reference's text. In CSS, where `a.b` has a meaning of its own, quotes always mean text. `write` gives that of an object. */
  resolve(
    { text, quoted, column }: Reference,
    isCss = false,
    write?: (value: unknown) => string,
  ): string {
    const [name = '', ...keys] = text.split('.');
    const looksLikeKey = keys.length > 0 && keys.every((key) => /^[\p{L}\p{N}_$-]+$/u.test(key));
    if (quoted && (isCss || !looksLikeKey || !this.allNames.has(name))) return text;
    if (!this.values.has(name)) {
      if (this.allNames.has(name))
        throw new Mistake(column, `${name} is required only further down. Move that line up.`);
      const advice = didYouMean(name, [...this.allNames]);
      throw new Mistake(
        column,
        `${quote(text)} is not in single quotes, and no fixture is called ${name}.${advice}`,
      );
    }
    let value = this.values.get(name);
    if (value === UNREAD) return text;
    let path = name;
    for (const key of keys) {
      const known = typeof value === 'object' && value !== null ? Object.keys(value) : [];
      if (
        typeof value !== 'object' ||
        value === null ||
        !(key in value) ||
        key in Object.prototype
      ) {
        const advice =
          didYouMean(key, known) ||
          (known.length > 0 ? ` It has: ${known.slice(0, 20).join(', ')}.` : '');
        throw new Mistake(column, `${path} has no key "${key}".${advice}`);
      }
      value = (value as Record<string, unknown>)[key];
      path += `.${key}`;
    }
    if (write && typeof value === 'object') return write(value);
    if (['string', 'number', 'boolean', 'bigint'].includes(typeof value)) return String(value);
    throw new Mistake(
      column,
      `${path} is ${value === null || value === undefined ? String(value) : 'not text or a number'}, so it cannot stand for text.`,
    );
  }
}
