import { inspect } from 'node:util';
import { didYouMean } from '../../base/text/nearest';
import { quote } from '../../base/text/quote';
import { mistakeInRole } from '../../base/text/roles';
import { isRecord } from '../../base/shape';
import type { Finder, RoleStates } from '../../bridge/locator';
import { host } from '../host';
import { describePattern, toPattern, toText, type TextMatch } from '../pattern';
import { STATE_NAMES, statesIn } from './role-states';

/**
 * The selectors that env.ts adds, by name, with the type of their argument.
 * @example
 * declare module 'specford' { interface Selectors { tea: string } }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Selectors {}

/** CSS, or an object that names an element as a person would. */
export type Selector =
  | string
  | { button: TextMatch }
  | { link: TextMatch }
  | { field: TextMatch }
  | { option: TextMatch }
  | { text: TextMatch }
  | { testId: TextMatch }
  | ({ role: string; name?: TextMatch } & RoleStates)
  | { xpath: string }
  | { css: string }
  | { [Name in keyof Selectors]: Pick<Selectors, Name> }[keyof Selectors];

const NAMED = ['button', 'link', 'field', 'option', 'text', 'testId'] as const;
const ROLE_KEYS = ['role', 'name', ...STATE_NAMES];
const BUILT_IN = [...NAMED, 'role', 'xpath', 'css'];

export function toFinder(selector: unknown, expanding: string[] = []): Finder {
  if (typeof selector === 'string') return { by: 'css', expression: selector };
  const keys = isRecord(selector) ? Object.keys(selector) : [];
  const [kind, ...others] = keys.includes('role')
    ? ['role', ...keys.filter((key) => !ROLE_KEYS.includes(key))]
    : keys;
  if (kind === 'role' && others[0]) {
    const advice = didYouMean(others[0], ROLE_KEYS) || ` Its keys are ${ROLE_KEYS.join(', ')}.`;
    throw new TypeError(`A selector by role has no key "${others[0]}".${advice}`);
  }
  if (!isRecord(selector) || kind === undefined || others.length > 0) {
    const given = inspect(selector, { depth: 0 });
    throw new TypeError(
      `A selector is CSS, or an object with one key such as { button: 'Save' }, not ${given}.`,
    );
  }
  const value = selector[kind];
  const custom =
    Object.hasOwn(host.selectors, kind) && !expanding.includes(kind) && host.selectors[kind];
  if (typeof custom === 'function')
    return toFinder((custom as (value: unknown) => unknown)(value), [...expanding, kind]);
  const role = `The ${kind} in a selector`;
  if (kind === 'css' || kind === 'xpath') return { by: kind, expression: toText(value, role) };
  if (kind === 'role') {
    const pattern =
      'name' in selector ? toPattern(selector.name, 'The name in a selector') : undefined;
    const name = toText(value, role);
    const mistake = mistakeInRole(name);
    if (mistake) throw new TypeError(mistake);
    return { by: 'role', role: name, pattern, states: statesIn(selector, name) };
  }
  const by = NAMED.find((name) => name === kind);
  if (by) return { by, pattern: toPattern(value, role) };
  const known = [...BUILT_IN, ...Object.keys(host.selectors)];
  throw new TypeError(
    `There is no selector "${kind}".${didYouMean(kind, known) || ` There are: ${known.join(', ')}.`}`,
  );
}

export function describeSelector(selector: unknown): string {
  if (!isRecord(selector)) return quote(String(selector)).replaceAll('\\"', '"');
  const parts = Object.entries(selector).map(([key, value]) => {
    const isText = typeof value === 'string' || value instanceof RegExp;
    return `${key}: ${isText ? describePattern(toPattern(value, key)) : inspect(value)}`;
  });
  return `{ ${parts.join(', ')} }`;
}
