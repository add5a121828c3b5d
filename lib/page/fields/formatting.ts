const NUMBER = /^[-+]?\d*[.,]?\d+$/;
/** What a format may add, drop or exchange. */
const SEPARATORS = /[\s\p{Pd}\p{Sc}_.,:/()+'’%]/gu;

const folded = (text: string): string =>
  text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

const lettersAndDigits = (text: string): string => folded(text).replace(/[^\p{L}\p{N}]/gu, '');

const groupsOf = (text: string): string =>
  (folded(text).match(/\p{L}+|\p{N}+/gu) ?? [])
    .map((group) => group.replace(/^0+(?=\d)/, ''))
    .join();

const isNegative = (text: string): boolean => /^[^\p{L}\p{N}_*•●]*[-−]\D?\d/u.test(text);

/** Text, and not a number, so that no digit of a long one is lost. */
function decimalOf(text: string, mark: string): string {
  const [whole = '', fraction = '', ...more] = text
    .split(mark)
    .map((part) => part.replace(/\D/g, ''));
  return more.length > 0 ? '' : `${whole.replace(/^0+/, '')}.${fraction.replace(/0+$/, '')}`;
}

function isSameNumber(wanted: string, actual: string): boolean {
  const value = decimalOf(wanted.replace(',', '.'), '.');
  const bare = actual.replace(/^[^\d.,]+|\D+$/g, '');
  // A lone mark before three digits groups them, unless it was typed. Before fewer, it cannot.
  const last = /[.,](?=\d*$)/.exec(bare)?.[0] ?? '.';
  const other = last === '.' ? ',' : '.';
  const mayGroup = /[.,]\d{3}$/.test(bare) && !bare.includes(other);
  const marks = !mayGroup ? [last] : wanted.includes(last) ? [last, other] : [other];
  return /^[\d\s.,'’]+$/.test(bare) && marks.some((mark) => decimalOf(bare, mark) === value);
}

function keepsSymbols(wanted: string, actual: string): boolean {
  const symbolsOf = (text: string): string[] => [
    ...folded(text)
      .replace(SEPARATORS, '')
      .replace(/[\p{L}\p{N}]/gu, ''),
  ];
  const kept = symbolsOf(actual);
  let at = -1;
  return symbolsOf(wanted).every((symbol) => (at = kept.indexOf(symbol, at + 1)) >= 0);
}

/** The value, and what is left of it without a fixed prefix, a unit or the blanks of a mask. */
function withoutAffixes(actual: string, wanted: string): string[] {
  const starts = [actual, actual.replace(/^\p{L}+[:/#-]+/u, '')];
  if (/^\W*\d/.test(wanted)) {
    starts.push(actual.replace(/^\D+/, ''));
    if (!wanted.startsWith('+'))
      starts.push(
        ...[1, 2, 3].map((digits) => actual.replace(new RegExp(`^\\+\\d{${digits}}`), '')),
      );
  }
  return /\d$/.test(wanted)
    ? [...starts, ...starts.map((text) => text.replace(/\D+$/, ''))]
    : starts;
}

/** A mask stays when its content goes: "(___) ___", "+1", "0.00", "dd/mm/yyyy", "INV-". */
const isBareMask = (actual: string): boolean =>
  lettersAndDigits(actual.replace(/^\+\d{1,3}|^\p{L}+[:/#-]+$|\b(0+|([dmyhs])\2+)\b/giu, '')) ===
  '';

/** Whether a field that was given `wanted`, and holds `actual`, has only formatted it. */
export function isFormattingOf(wanted: string, actual: string): boolean {
  if (actual === wanted) return true;
  if (wanted.trim() === '') return isBareMask(actual);
  const closesBrackets =
    /[([{"'`]/.test(wanted) &&
    actual.startsWith(wanted) &&
    /^[)\]}"'`]+$/.test(actual.slice(wanted.length));
  if (actual === '' || closesBrackets || !keepsSymbols(wanted, actual)) return false;
  if (/^\s*-/.test(wanted) ? !/^[^\p{L}\p{N}]*[-−]/u.test(actual) : isNegative(actual))
    return false;
  if (NUMBER.test(wanted)) {
    if (isSameNumber(wanted, actual)) return true;
    if (/[.,]/.test(wanted))
      return !/^\D*\d*[.,]?\d+\D*$/.test(actual) && groupsOf(wanted) === groupsOf(actual);
  }
  const entered = lettersAndDigits(wanted);
  if (entered === '') return actual.trim() === wanted.trim();
  // A field may hide what it holds, as "•••-••-1234" does.
  const starred = [...folded(actual).replace(/[^\p{L}\p{N}*•●]/gu, '')];
  const isStarred = /[*•●]/.test(actual) && starred.length === entered.length;
  if (isStarred && starred.every((mark, at) => /[*•●]/.test(mark) || mark === entered[at]))
    return true;
  // A national number loses its zero after a country's code.
  const national = actual.startsWith('+') ? entered.replace(/^0/, '') : entered;
  return withoutAffixes(actual, wanted).some(
    (text) =>
      [entered, national].includes(lettersAndDigits(text)) || groupsOf(text) === groupsOf(wanted),
  );
}
