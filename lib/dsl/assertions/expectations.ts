import { assertShape, record, shape, wholeNumber } from '../../base/shape';
import type { Expectation } from '../../bridge/locator';
import { expectedAddress } from '../browser/address';
import { describePattern, toPattern, toText } from '../pattern';

/** An expectation, and the words that follow "to" in its failure. */
export type Worded = [Expectation, string];

const verb = (partly: boolean): string => (partly ? 'contain' : 'have');

const textual =
  (of: 'text' | 'visibleText' | 'value' | 'title' | 'url') =>
  (partly: boolean, [expected]: unknown[]): Worded => {
    const noun = of === 'visibleText' ? 'text' : of;
    const written = toPattern(expected, `The expected ${noun}`);
    const isAddress = of === 'url' && !partly && typeof written === 'string';
    const pattern = isAddress ? toPattern(expectedAddress(written), of) : written;
    return [{ of, pattern, partly }, `${verb(partly)} ${noun} ${describePattern(written)}`];
  };

function count(_: boolean, [expected]: unknown[]): Worded {
  if (typeof expected !== 'object') {
    assertShape(expected, wholeNumber(0), 'The expected count');
    const exactly = expected as number;
    return [{ of: 'count', range: { least: exactly, most: exactly } }, `have count ${exactly}`];
  }
  assertShape(
    expected,
    record({ above: wholeNumber(0), below: wholeNumber(0) }),
    'The expected count',
  );
  const bounds = Object.entries(expected as object).filter(([, bound]) => bound !== undefined);
  if (bounds.length === 0)
    throw new TypeError('The expected count needs "above", "below" or both.');
  const { above = -1, below = Number.MAX_SAFE_INTEGER + 1 } = expected as {
    above?: number;
    below?: number;
  };
  const words = bounds.map((bound) => bound.join(' ')).join(' and ');
  if (below - above < 2) throw new TypeError(`No count is ${words}.`);
  return [{ of: 'count', range: { least: above + 1, most: below - 1 } }, `have count ${words}`];
}

function attr(partly: boolean, args: unknown[]): Worded {
  const name = toText(args[0], "The attribute's name");
  const pattern = args.length > 1 ? toPattern(args[1], "The attribute's value") : undefined;
  const value =
    pattern === undefined ? '' : ` ${partly ? 'containing' : '='} ${describePattern(pattern)}`;
  return [{ of: 'attribute', name, pattern, partly }, `have attribute ${name}${value}`];
}

function hasClass(_: boolean, [expected]: unknown[]): Worded {
  const pattern = toPattern(expected, 'The expected class');
  // Its denial would hold whatever the element's classes are.
  if (typeof pattern === 'string' && /^\.[\w-]/.test(pattern))
    throw new TypeError(`A class is named without its dot: ${describePattern(pattern.slice(1))}.`);
  return [{ of: 'class', pattern }, `have class ${describePattern(pattern)}`];
}

function texts(partly: boolean, [expected]: unknown[]): Worded {
  const list = shape(
    partly ? 'a list of one text or more' : 'a list',
    (value) => Array.isArray(value) && (!partly || value.length > 0),
  );
  assertShape(expected, list, 'The expected texts');
  const patterns = Array.from(expected as unknown[], (one) => toPattern(one, 'An expected text'));
  const words = `${verb(partly)} texts [${patterns.map(describePattern).join(', ')}]`;
  return [{ of: 'texts', patterns, partly }, words];
}

function css(partly: boolean, args: unknown[]): Worded {
  const name = toText(args[0], "The property's name");
  const pattern = toPattern(args[1], "The property's value");
  const words = `have css ${name} ${partly ? 'containing' : '='} ${describePattern(pattern)}`;
  return [{ of: 'css', name, pattern, partly }, words];
}

type Builder = (partly: boolean, args: unknown[]) => Worded;

export const QUERY_METHODS: Record<string, Builder> = {
  text: textual('text'),
  visibleText: textual('visibleText'),
  value: textual('value'),
  texts,
  attr,
  css,
  class: hasClass,
  count,
};

export const BROWSER_METHODS: Record<string, Builder> = {
  url: textual('url'),
  title: textual('title'),
};

export const QUERY_STATES = [
  'present',
  'visible',
  'inViewport',
  'checked',
  'enabled',
  'disabled',
  'editable',
  'focused',
] as const;
