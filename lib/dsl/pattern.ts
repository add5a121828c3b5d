import { inspect, types } from 'node:util';
import type { Pattern } from '../bridge/locator';

/** Text to match, or a RegExp to test it with. */
export type TextMatch = string | RegExp;

/** A number is taken for its digits. Anything else would turn into "undefined" or "[object Object]". */
export function toText(value: unknown, role: string): string {
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  throw new TypeError(`${role} must be a string, not ${inspect(value, { depth: 0 })}.`);
}

export const toPattern = (value: unknown, role: string): Pattern =>
  types.isRegExp(value) ? { source: value.source, flags: value.flags } : toText(value, role);

export { describePattern } from '../base/text/quote';
