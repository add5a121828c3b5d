import { parseArgs } from 'node:util';
import { didYouMean, nearest } from '../base/text/nearest';
import { UsageError } from '../base/usage-error';

export interface Flag<T> {
  short?: string;
  /** The name of its value in the help. A switch has none. */
  value?: string;
  /** Set where the value may be left out. The next argument is the value only if it matches this. */
  optional?: RegExp;
  /** Set where `--no-…` is taken, for the value `false`. */
  canBeNegated?: boolean;
  /** For a switch that the help shows as `--no-…`. */
  isOnByDefault?: boolean;
  help: string;
  /** Given the value, the flag as written, and what earlier uses of it gave. */
  parse(text: string, name: string, earlier: T | undefined): T;
}

export type FlagTable = Record<string, Flag<unknown>>;
export type Values<Table extends FlagTable> = {
  [Name in keyof Table]?: ReturnType<Table[Name]['parse']>;
};

type Naming = Pick<Flag<unknown>, 'short' | 'help'>;

export const toggle = (help: string, short?: string): Flag<boolean> => ({
  help,
  short,
  parse: (text) => text !== 'no',
});

export const valued = <T>(value: string, parse: Flag<T>['parse'], naming: Naming): Flag<T> => ({
  value,
  parse,
  ...naming,
});

export const asText = (text: string): string => text;

export const asList = (text: string, _: string, earlier: string[] = []): string[] => [
  ...earlier,
  text,
];

export const asCount =
  (least: number, most = Infinity) =>
  (text: string, name: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new UsageError(
      `${name} takes a whole number from ${least}${most < Infinity ? ` to ${most}` : ' up'}, not "${text}".`,
    );
  };

const UNITS: Record<string, number> = { '': 1, ms: 1, s: 1000, m: 60_000 };

export function asDuration(text: string, name: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)\s*(ms|s|m)?$/.exec(text) ?? [];
  if (amount === undefined)
    throw new UsageError(`${name} takes milliseconds, or a time such as 5s, not "${text}".`);
  return Math.round(Number(amount) * (UNITS[unit] ?? 1));
}

export function asAddress(text: string, name: string): string {
  if (/^(https?|file):\/\//i.test(text) && URL.canParse(text)) return text;
  // Not repeated, since it may hold credentials.
  throw new UsageError(`${name} takes an address that starts with http:// or https://.`);
}

export const asChoice =
  <T extends string>(...choices: T[]) =>
  (text: string, name: string): T => {
    const choice = choices.find((candidate) => candidate === text.toLowerCase());
    if (choice) return choice;
    throw new UsageError(
      `${name} takes ${choices.join(' or ')}, not "${text}".${didYouMean(text, choices)}`,
    );
  };

/** `rest` is what follows `--`. */
export function parseArguments<Table extends FlagTable>(
  given: string[],
  table: Table,
): { values: Values<Table>; paths: string[]; rest: string[] } {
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
    values[name] = flag.parse(text, token.rawName, values[name]);
  }
  return { values: values as Values<Table>, paths, rest };
}

export function describeFlags(table: FlagTable): string {
  const rows = Object.entries(table).map(
    ([name, { short, value, help, optional, isOnByDefault }]) => [
      `${short ? `-${short},` : '   '} --${isOnByDefault ? 'no-' : ''}${name}${optional ? ` [${value}]` : value ? ` <${value}>` : ''}`,
      help,
    ],
  );
  const width = Math.max(...rows.map(([usage = '']) => usage.length));
  return rows.map(([usage = '', help]) => `  ${usage.padEnd(width)}  ${help}\n`).join('');
}
