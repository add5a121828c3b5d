import { inspect } from 'node:util';
import { didYouMean } from './text/nearest';

/** What a value in a user's configuration or options has to be. */
export interface Shape {
  /** For messages: "must be a string". */
  expected: string;
  accepts(value: unknown): boolean;
  keys?: Record<string, Shape>;
  required?: string[];
  /** The shape of each item, where the value is a list. */
  items?: Shape;
  /** The shape of each value, where the keys are the user's own names. */
  values?: Shape;
  /** Follows the message about a value that is refused. */
  advice?(value: unknown): string;
}

/** The shape of a key of `config`, with its row in docs/configuration.md. */
export interface DocumentedShape extends Shape {
  meaning: string;
  /** As the docs show it. */
  byDefault?: string;
}

export interface Mismatch {
  /** The innermost key concerned, by which to find its line. */
  key: string;
  message: string;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const shape = (expected: string, accepts: Shape['accepts']): Shape => ({
  expected,
  accepts,
});

export const documented = (of: Shape, meaning: string, byDefault?: string): DocumentedShape => ({
  ...of,
  meaning,
  byDefault,
});

export const text = shape('a string', (value) => typeof value === 'string');
export const flag = shape('true or false', (value) => typeof value === 'boolean');
export const milliseconds = shape(
  'a number of milliseconds',
  (value) => typeof value === 'number' && value >= 0,
);
export const wholeNumber = (least: number, most = Infinity): Shape =>
  shape(
    `a whole number from ${least}${most < Infinity ? ` to ${most}` : ' up'}`,
    (value) => Number.isInteger(value) && (value as number) >= least && (value as number) <= most,
  );
export const webAddress = shape(
  'an address that starts with http:// or https://',
  (value) => typeof value === 'string' && /^https?:\/\//i.test(value) && URL.canParse(value),
);
export const textByName = shape(
  'an object of strings',
  (value) => isRecord(value) && Object.values(value).every((item) => text.accepts(item)),
);
export const oneOf = (...choices: string[]): Shape =>
  shape(choices.map((choice) => `"${choice}"`).join(' or '), (value) =>
    choices.includes(value as string),
  );

export const record = (keys: Record<string, Shape>, required: string[] = []): Shape => ({
  expected: 'an object',
  accepts: isRecord,
  keys,
  required,
});

export const oneOrMore = (item: Shape): Shape => ({
  ...item,
  expected: `${item.expected}, or a list of them`,
  accepts: (value) => Array.isArray(value) || item.accepts(value),
  items: item,
});

/** Every way in which `value`, which is called `name`, is not of its shape. */
export function mismatches(
  value: unknown,
  { expected, accepts, keys, required, items, values, advice: adviceOn }: Shape,
  name: string,
): Mismatch[] {
  const key = (name.split('.').at(-1) ?? name).replace(/\[\d+\]$/, '');
  if (!accepts(value)) {
    const isPrivate =
      /password|credentials|token|secrets|webdriver|url/i.test(name) &&
      /password|credentials|token|secrets|@/i.test(name + inspect(value));
    const given = isPrivate ? typeof value : inspect(value, { depth: 1, breakLength: Infinity });
    return [
      { key, message: `${name} must be ${expected}, not ${given}.${adviceOn?.(value) ?? ''}` },
    ];
  }
  if (items && Array.isArray(value))
    return value.flatMap((item, index) => mismatches(item, items, `${name}[${index}]`));
  if (values && isRecord(value))
    return Object.entries(value).flatMap(([own, item]) =>
      mismatches(item, values, `${name}.${own}`),
    );
  if (!keys || !isRecord(value)) return [];
  const missing = (required ?? []).filter((needed) => value[needed] === undefined);
  return [
    ...Object.entries(value).flatMap(([inner, item]) => {
      const itemShape = Object.hasOwn(keys, inner) ? keys[inner] : undefined;
      if (itemShape)
        return item === undefined ? [] : mismatches(item, itemShape, `${name}.${inner}`);
      const known = Object.keys(keys);
      const advice = didYouMean(inner, known) || ` Its keys are ${known.join(', ')}.`;
      return [{ key: inner, message: `${name} has no key "${inner}".${advice}` }];
    }),
    ...missing.map((needed) => ({ key, message: `${name} needs the key "${needed}".` })),
  ];
}

/** For arguments: throws at the first mismatch. */
export function assertShape(value: unknown, wanted: Shape, name: string): void {
  const [first] = mismatches(value, wanted, name);
  if (first) throw new TypeError(first.message);
}
