import { didYouMean } from '../base/text/nearest';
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

type Naming = Pick<Flag<unknown>, 'short' | 'help'>;

/** How the key `baseUrl` is written as a flag: `base-url`. */
export const flagName = (key: string): string =>
  key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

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

/** For a flag that may be repeated, or given several words with commas. */
export const asWords =
  (noun: string) =>
  (text: string, name: string, earlier: string[] = []): string[] => {
    const words = text.split(/[\s,]+/).filter(Boolean);
    if (words.length === 0) throw new UsageError(`${name} needs a ${noun}.`);
    return [...earlier, ...words];
  };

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
      `${name} takes ${choices.join(', ').replace(/, (?!.*, )/, ' or ')}, not "${text}".${didYouMean(text, choices)}`,
    );
  };
