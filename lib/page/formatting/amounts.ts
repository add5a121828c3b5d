/** A number as people write it, with what stands before and after it: "-$1,234.50", "12,5 %". */
export interface Amount {
  isNegative: boolean;
  /** The digits and their marks. */
  figure: string;
  /** Currency and per cent signs. */
  signs: string;
  /** A unit or a currency's code. */
  words: string;
}

/** One way to read a figure. The value is text, so that no digit of a long one is lost. */
interface Reading {
  value: string;
  decimalMark?: string;
  groupMark?: string;
}

const BEFORE = String.raw`[\s+\-−]*(?:\p{L}{0,3}\p{Sc}|\p{L}{1,3}\.?\s|\p{Lu}\p{L}{1,2}\.?|%)?[\s+\-−]*`;
const FIGURE = String.raw`\d(?:[\d.,'’\s]*\d)?[.,]?|[.,]\d+`;
const AFTER = String.raw`\s*(?:[\p{L}\p{Sc}%°'"][\p{L}\p{M}\p{Sc}%°²³'"./\s]*)?`;
const AMOUNT = new RegExp(`^(${BEFORE})(${FIGURE})(${AFTER})$`, 'u');

/** In threes, or as India does: 12,34,567. */
const GROUPED = /^[1-9]\d{0,2}(?:([.,'’\s])\d{3})(?:\1\d{3})*$|^[1-9]\d?(,)(?:\d\d,)+\d{3}$/;

function readingsOf(figure: string): Reading[] {
  const read = (whole: string, fraction = '', decimalMark?: string): Reading[] => {
    const groups = GROUPED.exec(whole);
    const groupMark = groups?.[1] ?? groups?.[2];
    if (groups ? groupMark === decimalMark : /\D/.test(whole)) return [];
    const value = `${whole.replace(/\D/g, '').replace(/^0+/, '')}.${fraction.replace(/0+$/, '')}`;
    return [{ value, decimalMark, groupMark }];
  };
  const [, whole = '', mark, fraction] = /^(.*)([.,])(\d*)$/.exec(figure) ?? [];
  return [...read(figure), ...(mark ? read(whole, fraction, mark) : [])];
}

export function toAmount(text: string): Amount | undefined {
  const [, before = '', figure, after = ''] = AMOUNT.exec(text) ?? [];
  if (!figure || readingsOf(figure).length === 0) return undefined;
  return {
    isNegative: /[-−]/.test(before),
    figure,
    signs: (before + after).replace(/[^\p{Sc}%]/gu, ''),
    words: (before + after).replace(/[\s+\-−.\p{Sc}%]/gu, '').toLowerCase(),
  };
}

/** "1,500" can be read in two ways. It is read as the other figure has that mark, if it has. */
function haveSameValue(wanted: Amount, actual: Amount): boolean {
  const [given, held] = [readingsOf(wanted.figure), readingsOf(actual.figure)];
  const isMoney = /\p{Sc}/u.test(wanted.signs);
  const isMeant = (own: Reading, other: Reading): boolean => {
    if (given.length === 1) return true;
    if (own.groupMark) return isMoney || own.groupMark === other.groupMark;
    return own.decimalMark === '.' || own.decimalMark === other.decimalMark;
  };
  const isShown = (own: Reading, other: Reading): boolean =>
    held.length === 1 || !!own.groupMark || own.decimalMark === other.decimalMark;
  return given.some((one) =>
    held.some((other) => one.value === other.value && isMeant(one, other) && isShown(other, one)),
  );
}

/** A field may add a sign or a unit, and drop a sign. It may not exchange one. */
export function isSameAmount(wanted: Amount, actual: Amount): boolean {
  // The zeros in front of a postcode are part of it.
  const losesZeros = /^0\d{2,}$/.test(wanted.figure) && !actual.figure.includes(wanted.figure);
  return (
    wanted.isNegative === actual.isNegative &&
    (['', actual.signs].includes(wanted.signs) || actual.signs + actual.words === '') &&
    (wanted.words === '' || wanted.words === actual.words) &&
    !losesZeros &&
    haveSameValue(wanted, actual)
  );
}
