import { parseArgs } from 'node:util';
import { nearest } from '../base/text/nearest';
import { UsageError } from '../base/usage-error';
import { flagName, type Flag } from '../options/flag';

/** A command's flags, by key. The key `baseUrl` is typed as `--base-url`. */
export type FlagTable = Record<string, Flag<unknown>>;
export type Values<Table extends FlagTable> = {
  [Name in keyof Table]?: ReturnType<Table[Name]['parse']>;
};

/** `rest` is what follows `--`. */
export function parseArguments<Table extends FlagTable>(
  given: string[],
  flags: Table,
): { values: Values<Table>; paths: string[]; rest: string[] } {
  const table = Object.fromEntries(
    Object.entries(flags).map(([key, flag]) => [flagName(key), { ...flag, key }]),
  );
  const options = Object.fromEntries(
    Object.entries(table).map(([name, { short, value }]) => [
      name,
      { type: value ? 'string' : 'boolean', ...(short && { short }) } as const,
    ]),
  );
  const isOptional = (name: string): RegExp | undefined =>
    Object.hasOwn(table, name) ? table[name]?.optional : undefined;
  const end = given.includes('--') ? given.indexOf('--') : given.length;
  const args = given.map((word, index) => {
    const takes = index < end && word.startsWith('--') && isOptional(word.slice(2));
    return takes && !takes.test(given[index + 1] ?? '') ? `${word}=` : word;
  });
  const values: Record<string, unknown> = {};
  const [paths, rest]: [string[], string[]] = [[], []];
  let positionals = paths;
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind === 'option-terminator') positionals = rest;
    if (token.kind === 'positional') positionals.push(token.value);
    if (token.kind !== 'option') continue;
    const name = token.name.replace(/^no-/, '');
    const flag = Object.hasOwn(table, name) ? table[name] : undefined;
    if (!flag || (flag.value && !flag.canBeNegated && name !== token.name)) {
      const guess = token.name.length > 1 && nearest(token.name, Object.keys(table));
      throw new UsageError(
        `There is no flag ${token.rawName}.${guess ? ` Did you mean --${guess}?` : ''} See --help.`,
      );
    }
    if (flag.value && name !== token.name) token.value = 'false';
    if (
      flag.value &&
      (token.value === undefined || (!token.inlineValue && token.value.startsWith('--')))
    ) {
      throw new UsageError(`${token.rawName} needs a value: ${token.rawName} <${flag.value}>.`);
    }
    if (!flag.value && !/^(true|false)$/.test(token.value ?? 'true'))
      throw new UsageError(`${token.rawName} takes no value.`);
    const text = flag.value
      ? (token.value ?? '')
      : name !== token.name || token.value === 'false'
        ? 'no'
        : 'yes';
    values[flag.key] = flag.parse(text, token.rawName, values[flag.key]);
  }
  return { values: values as Values<Table>, paths, rest };
}

export function describeFlags(table: FlagTable): string {
  const rows = Object.entries(table).map(
    ([key, { short, value, help, optional, isOnByDefault }]) => [
      `${short ? `-${short},` : '   '} --${isOnByDefault ? 'no-' : ''}${flagName(key)}${optional ? ` [${value}]` : value ? ` <${value}>` : ''}`,
      help,
    ],
  );
  const width = Math.max(...rows.map(([usage = '']) => usage.length));
  return rows.map(([usage = '', help]) => `  ${usage.padEnd(width)}  ${help}\n`).join('');
}
