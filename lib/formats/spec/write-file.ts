import { basename, dirname, relative, sep } from 'node:path';
import { literal } from '../../base/text/literal';
import { UsageError } from '../../base/usage-error';
import { parseLine } from './spec-lines';
import { quoted } from './write-target';
import {
  hasExtension,
  JAVASCRIPT_EXTENSIONS,
  TYPESCRIPT_EXTENSIONS,
} from '../../loader/extensions';

export interface SpecLine {
  text: string;
  /** Without a name, the file's own user. */
  user?: string;
  /** The CSS of the `query` that it is under. */
  area?: string;
  /** From 1. Without one, it is about the same window as the user's line before. */
  window?: number;
}

export function languageOf(file: string): 'spec' | 'code' {
  if (hasExtension(file, ['.spec'])) return 'spec';
  if (hasExtension(file, [...TYPESCRIPT_EXTENSIONS, ...JAVASCRIPT_EXTENSIONS])) return 'code';
  throw new UsageError(`A test is written as a .spec, .ts or .js file, and not as ${file}.`);
}

/** A path as a `use` or `require` line takes it. */
export function writePath(path: string): string {
  const plain = path.split(sep).join('/');
  return /^(?!--|\/\/|["“‘])[^\s']+$/.test(plain) ? plain : quoted(plain);
}

/** What a `use` line in `user` says for the file `used`. */
export const writeUsedPath = (used: string, user: string): string =>
  writePath(relative(dirname(user), used).replace(/\.spec$/, ''));

/** Adds a `switch to window` wherever a line is about another window than the one before. */
export function withSwitches(lines: SpecLine[]): SpecLine[] {
  const windows = new Map<string | undefined, { count: number; current?: number }>();
  return lines.flatMap((line) => {
    const { user, window } = line;
    const state = windows.get(user) ?? { count: 1, current: 1 };
    windows.set(user, state);
    const switches = window !== undefined && window !== state.current;
    state.current = window ?? state.current;
    const statement = parseLine(line.text);
    const command = statement.type === 'command' ? statement.command : undefined;
    if (command?.opens === 'popup' || command?.verb === 'open') state.current = ++state.count;
    else if (command?.verb === 'switch') state.current = command.window;
    else if (command?.verb === 'close') state.current = undefined;
    return switches ? [{ user, text: `switch to window ${window}` }, line] : [line];
  });
}

export function toSpecFile(lines: SpecLine[]): string {
  const isHead = ({ text }: SpecLine): boolean => /^(require|use)\s/i.test(text);
  const heads = lines.filter(isHead).map(({ text }) => text);
  const written = heads.length > 0 ? [...heads, ''] : [];
  let before: SpecLine | undefined;
  let isUnderVisit = false;
  for (const line of withSwitches(lines).filter((one) => !isHead(one))) {
    const { text, user, area } = line;
    const isVisit = /^visit\s/i.test(text);
    const isNewUser = !before || before.user !== user;
    if (before && (isNewUser || isVisit)) written.push('');
    if (isNewUser && user !== undefined) written.push(`as ${user}:`);
    if (isNewUser || isVisit) isUnderVisit = false;
    const indent = '  '.repeat(Number(user !== undefined) + Number(isUnderVisit));
    if (area && (isNewUser || before?.area !== area)) written.push(`${indent}query ${area}:`);
    written.push(`${indent}${area ? '  ' : ''}${text}`);
    isUnderVisit ||= isVisit;
    before = line;
  }
  return `${written.join('\n')}\n`;
}

export interface Feature {
  /** The variable of each further user, by name. */
  users: Map<string, string>;
  hasOwnUser: boolean;
  /** An empty one parts two groups. */
  statements: string[];
}

export function toFeatureFile(file: string, { users, hasOwnUser, statements }: Feature): string {
  const words = basename(file)
    .replace(/\.\w+$/, '')
    .replace(/[-_]+/g, ' ');
  const title = words.charAt(0).toUpperCase() + words.slice(1);
  const declarations = [...users].map(
    ([name, variable]) => `  const ${variable} = context.newContext(${literal(name)});`,
  );
  return [
    `feature(${literal(title)}, (${hasOwnUser ? 'context, browser, $' : 'context'}) => {`,
    ...declarations,
    ...(declarations.length > 0 ? [''] : []),
    `  it('works', () => {`,
    ...statements.map((code) => code && `    ${code}`),
    '  });',
    '});',
    '',
  ].join('\n');
}
