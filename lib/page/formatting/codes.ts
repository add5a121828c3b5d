import { folded } from './folded';

/** What a mask may add, drop or exchange. */
const SEPARATORS = /[\s\p{Pd}_.,:/()]/gu;

const coreOf = (text: string): string => folded(text).replace(SEPARATORS, '');

const partsOf = (text: string): string[] => text.split(SEPARATORS).filter(Boolean);

/** A phone number, a date, an IBAN or a licence key, whose separators only help the eye. */
export function isCode(text: string): boolean {
  const parts = partsOf(text);
  if (/\d/.test(text))
    return (
      parts.length === 1 ||
      parts.every((part) => /\d/.test(part) || (part.length <= 4 && !/\p{Lu}\p{Ll}/u.test(part)))
    );
  const isLikeFirst = (part: string): boolean => part.length === parts[0]?.length;
  return parts.length > 2 && parts.every((part) => /^[A-Z]{2,5}$/.test(part) && isLikeFirst(part));
}

/** The same runs of letters and digits, but for padding: 1/2/1999 and 01/02/1999. */
function haveSameGroups(wanted: string, actual: string): boolean {
  const groupsOf = (text: string): string[] =>
    partsOf(folded(text)).flatMap((part) => part.match(/\d+|\D+/g) ?? []);
  const [given, held] = [groupsOf(wanted), groupsOf(actual)];
  const isPadded = (long: string, short: string): boolean =>
    /^\d+$/.test(short) && long === short.padStart(long.length, '0');
  return (
    given.length === held.length &&
    given.every((group, at) => {
      const other = held[at] as string;
      return (
        group === other || isPadded(other, group) || (group.length === 2 && isPadded(group, other))
      );
    })
  );
}

/** Whether it can do without its separators, which 1/2, 1.2.3 and 192.168.1.1 cannot. */
function hasFixedWidths(text: string): boolean {
  const runs = text.match(/\d+(?:[\p{Pd}_.,:/]\d+)+/gu) ?? [];
  return runs.every((run) => {
    const widths = partsOf(run).map(({ length }) => length);
    if (/^\d{1,3}(\.\d{1,3}){3}$/.test(run)) return false;
    return widths.every((width) => width > 1) || (coreOf(text).length > 7 && !isDate(widths));
  });
}

const isDate = (widths: number[]): boolean =>
  widths.length === 3 && widths.filter((width) => width <= 2).length === 2;

/** The numbers with a decimal mark. A mark in a row of several, or before blanks, is a separator. */
const decimalsIn = (text: string): string =>
  (text.match(/(?<![\d.,])\d+[.,]\d+(?![\d_]|[-./,][\d_\p{L}])/gu) ?? [])
    .join()
    .replaceAll(',', '.');

const isNegative = (text: string): boolean => /^[^\p{L}\p{N}_*•●]*[-−]\D?\d/u.test(text);

/** The value, and what is left of it without a fixed prefix, a unit or the blanks of a mask. */
function withoutAffixes(actual: string, wanted: string): string[] {
  const starts = [actual, actual.replace(/^(\p{L}+[:/#-]+|[#@])/u, '')];
  if (/^\W*\d/.test(wanted)) {
    starts.push(actual.replace(/^(\D*[^\d\p{L}]|\p{Lu}{1,3})/u, ''));
    if (!wanted.startsWith('+'))
      starts.push(
        ...[1, 2, 3].map((digits) => actual.replace(new RegExp(`^\\+\\d{${digits}}`), '')),
      );
  }
  const trailer = /^[^\p{L}]*\d$/u.test(wanted) ? /\D+$/ : /[*•●#\s\p{Pd}_.,:/()]+$/u;
  return [...starts, ...starts.map((text) => text.replace(trailer, ''))];
}

/** A field may hide what it holds, as "•••-••-1234" does. */
function hidesSome(entered: string, actual: string): boolean {
  const [given, held] = [[...entered], [...coreOf(actual)]];
  return (
    /[*•●]/.test(actual) &&
    held.length === given.length &&
    held.every((mark, at) => /[*•●]/.test(mark) || mark === given[at])
  );
}

/** Whether `actual` is the code `wanted`, as a mask has laid it out. */
export function isSameCode(wanted: string, actual: string): boolean {
  if (isNegative(wanted) !== isNegative(actual)) return false;
  const isExchanged = /^\d\d\D\d\d$/.test(wanted) && /^\d\d\D\d\d$/.test(actual);
  if (!isExchanged && decimalsIn(wanted) !== decimalsIn(actual)) return false;
  const entered = coreOf(wanted);
  if (hidesSome(entered, actual)) return true;
  const cores = [entered];
  // A phone number may lose its plus, or the zero that follows a country's code.
  if (entered.length > 7) cores.push(entered.replace(/^\+/, ''));
  if (actual.startsWith('+')) cores.push(entered.replace(/^0/, ''));
  return withoutAffixes(actual, wanted).some(
    (text) =>
      haveSameGroups(wanted, text) || (hasFixedWidths(wanted) && cores.includes(coreOf(text))),
  );
}
