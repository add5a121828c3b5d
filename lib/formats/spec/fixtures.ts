import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findUp } from '../../base/files/find-up';
import { displayPath } from '../../base/files/display-path';
import { messageOf } from '../../base/message-of';
import { didYouMean, guessOrList } from '../../base/text/nearest';
import { literal } from '../../base/text/literal';
import { quote } from '../../base/text/quote';
import { readJson } from '../../loader/json';
import { LongNumber } from '../../loader/long-numbers';
import { warnAt } from './warn-at';
import { toAddress } from './parsing/parse-header';
import { Mistake, type Position, type Reference, type Statement } from './tree';

const EXTENSIONS = ['.json', '.js', '.ts'];
const KEY = /^[\p{L}\p{N}_$-]+$/u;

/** A text in a line, as code, and as itself if it is known before the test runs. */
export interface Value {
  code: string;
  text?: string;
  /** It comes from `remember new address`, so no other test gets mail there. */
  isNewAddress?: boolean;
  /** It comes from a row of `examples`, and so is there before the first line. */
  isFromStart?: boolean;
}

export const known = (text: string): Value => ({ code: literal(text), text });

/** Gives what a fixture file exports. */
export type FixtureLoader = (file: string) => unknown;

const kindAt = (path: string): 'file' | 'folder' | undefined => {
  const stats = path.includes('\0') ? undefined : statSync(path, { throwIfNoEntry: false });
  return stats && (stats.isDirectory() ? 'folder' : 'file');
};

export const nearestFixturesFolder = (from: string): string | undefined =>
  findUp(from, (folder) =>
    kindAt(join(folder, 'fixtures')) === 'folder' ? join(folder, 'fixtures') : undefined,
  );

/** The file that a `require` line names, in its folder of fixtures. */
export function fixtureFileIn(folder: string, path: string): string | undefined {
  const named = EXTENSIONS.some((extension) => path.endsWith(extension)) ? [''] : [];
  return [...named, ...EXTENSIONS]
    .map((extension) => join(folder, path + extension))
    .find((candidate) => kindAt(candidate) === 'file');
}

/** What a fixture's keys are looked for in. */
export function dataOf(exports: unknown): unknown {
  const module = exports as { __esModule?: boolean; default?: unknown } | null;
  return module?.__esModule && 'default' in module ? module.default : module;
}

/** Stands for a fixture that could not be loaded, or need not be. Any key is taken on trust. */
export const UNREAD = Symbol('an unread fixture');

/** The fixtures that a .spec file has required so far. */
export class Fixtures {
  /** May give a name in place of the code that reads an environment variable. */
  onVariable = (_name: string, code: string): string => code;
  /** For lines that are a part of a larger file. */
  placeOf = (position: Position): Position => position;
  private readonly values = new Map<string, unknown>();

  constructor(
    private readonly specFile: string,
    private readonly load: FixtureLoader,
    /** Every name that the file requires, on any line. */
    readonly allNames: Set<string>,
  ) {}

  require({ path, name, column }: Statement & { type: 'require' }): void {
    this.values.set(name, UNREAD);
    const folder = nearestFixturesFolder(dirname(this.specFile));
    if (!folder)
      throw new Mistake(
        column,
        `There is no fixtures folder beside or above this file, in which to find ${quote(path)}.`,
      );
    const file = fixtureFileIn(folder, path);
    if (!file)
      throw new Mistake(column, `There is no ${path}.json, .js or .ts in ${displayPath(folder)}.`);
    try {
      const loaded = this.load(file);
      const isJson = file.endsWith('.json') && loaded !== UNREAD;
      this.values.set(name, dataOf(isJson ? readJson(file, { keepsDigits: true }) : loaded));
    } catch (error) {
      throw new Mistake(
        column,
        `The fixture ${displayPath(file)} cannot be loaded:\n${messageOf(error)}`,
      );
    }
  }

  /** A reference's text. A variable is read as the test runs, and so is never written out. */
  valueOf(reference: Reference, isCss = false, write?: (value: unknown) => string): Value {
    const [, name] = /^env\.([A-Za-z_]\w*)$/.exec(reference.text) ?? [];
    if (!name || reference.quoted || this.allNames.has('env'))
      return known(this.resolve(reference, isCss, write));
    return {
      code: this.onVariable(
        name,
        `process.env.${name} ?? assert.fail('Set the variable ${name}.')`,
      ),
    };
  }

  /** The code for what a `visit` line names. It has no quotes to tell a key from a host, as in `shop.test`. */
  address(reference: Reference): string {
    const [name = '', ...keys] = reference.text.split('.');
    const isKey =
      (this.allNames.has(name) || /^env\.[A-Z_\d]+$/.test(reference.text)) &&
      keys.every((key) => KEY.test(key));
    const isHost = /^[a-z\d.-]+$/.test(reference.text) && this.keysIn(reference.text).length === 0;
    if (!isKey || keys.length === 0 || isHost) {
      this.warnOfKeysIn(reference);
      return literal(toAddress(reference.text));
    }
    return this.allNames.has(name)
      ? literal(toAddress(this.resolve(reference)))
      : this.valueOf(reference).code;
  }

  /** The keys with a value that are written in a text. */
  private keysIn(text: string): string[] {
    return (text.match(/[\p{L}_$][\p{L}\p{N}_$]*(\.[\p{L}\p{N}_$]+)+/gu) ?? []).filter(
      (written) => {
        const [name = '', key = ''] = written.split('.');
        const value = this.values.get(name);
        return typeof value === 'object' && value !== null && Object.hasOwn(value, key);
      },
    );
  }

  private warnOfKeysIn(reference: Reference): void {
    const [key] = this.keysIn(reference.text);
    if (!key) return;
    warnAt(
      { file: this.specFile, ...this.placeOf(reference) },
      `${key} is part of a longer text, so it is taken as it is written, and not for its value. Join it on with +, outside the quotes.`,
    );
  }

  /** A reference's text. In CSS, where `a.b` has a meaning of its own, quotes always mean text. `write` gives that of an object. */
  private resolve(reference: Reference, isCss = false, write?: (value: unknown) => string): string {
    const { text, quoted, column } = reference;
    const [name = '', ...keys] = text.split('.');
    const looksLikeKey = keys.length > 0 && keys.every((key) => KEY.test(key));
    if (quoted && (isCss || !looksLikeKey || !this.allNames.has(name))) {
      if (!isCss || /["'=#]/.test(text)) this.warnOfKeysIn(reference);
      return text;
    }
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
      const own = typeof value === 'object' && value !== null ? Object.keys(value) : [];
      if (
        typeof value !== 'object' ||
        value === null ||
        !(key in value) ||
        key in Object.prototype
      ) {
        const advice = guessOrList(key, own, 20);
        throw new Mistake(column, `${path} has no key "${key}".${advice}`);
      }
      value = (value as Record<string, unknown>)[key];
      path += `.${key}`;
    }
    if (value instanceof LongNumber) return value.digits;
    if (Number.isInteger(value) && !Number.isSafeInteger(value)) {
      throw new Mistake(
        column,
        `${path} has more digits than a number keeps. Write it in quotes in its fixture.`,
      );
    }
    if (write && typeof value === 'object') return write(value);
    if (['string', 'number', 'boolean', 'bigint'].includes(typeof value)) return String(value);
    throw new Mistake(
      column,
      `${path} is ${value === null || value === undefined ? String(value) : 'not text or a number'}, so it cannot stand for text.`,
    );
  }
}
