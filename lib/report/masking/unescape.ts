/** A text as some reader would take it, and the way back to the places in the text that was given. */
export interface Reading {
  text: string;
  /** Where the character at an index began. The text's length stands for its end. */
  origin(index: number): number;
}

const UNKNOWN = '\uFFFD';
const NAMED: Record<string, string | undefined> = {
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&quot;': '"',
  '&apos;': "'",
  '&nbsp;': '\u00a0',
  '\\n': '\n',
  '\\r': '\r',
  '\\t': '\t',
  '+': ' ',
};
const IN_ADDRESS =
  /%[cd][\da-f]%[89ab][\da-f]|%e[\da-f](?:%[89ab][\da-f]){2}|%f[0-4](?:%[89ab][\da-f]){3}|%[\da-f]{2}/;
const IN_CODE = /\\(?:u[\da-f]{4}|u\{[\da-f]{1,6}\}|x[\da-f]{2}|[nrt]|[^a-z\d])/;
const IN_HTML = /&(?:#\d{1,7}|#x[\da-f]{1,6}|[a-z]{2,8});/;
const ESCAPES = new RegExp(`${IN_ADDRESS.source}|${IN_CODE.source}|${IN_HTML.source}|\\+`, 'gi');
/** As in a form's field, in an address, in an address, in a string, in JSON. */
const DEEPEST = 5;

const characterFor = (code: number): string =>
  code <= 0x10ffff ? String.fromCodePoint(code) : UNKNOWN;

function meaningOf(escape: string): string {
  const named = NAMED[escape];
  if (named) return named;
  if (escape.startsWith('%')) {
    const bytes = Buffer.from(escape.replaceAll('%', ''), 'hex');
    return bytes.toString(bytes.length > 1 ? 'utf8' : 'latin1');
  }
  if (escape.length === 2) return escape.charAt(1);
  const [, decimal, hex] = /^(?:&#(\d+)|(?:&#x|\\[ux]\{?)([\da-f]+))/i.exec(escape) ?? [];
  return decimal || hex
    ? characterFor(decimal ? Number(decimal) : parseInt(hex ?? '', 16))
    : UNKNOWN;
}

function rewritten(from: Reading, pattern: RegExp, replace: (found: string) => string): Reading {
  function origin(index: number): number {
    shifts ??= shiftsIn(from.text, pattern, replace);
    let [low, high] = [0, shifts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((shifts[middle] as Shift).from <= index) low = middle + 1;
      else high = middle;
    }
    return from.origin(index + (shifts[low - 1]?.by ?? 0));
  }
  // Most texts hold no secret, and are never asked for a place.
  let shifts: Shift[] | undefined;
  return { text: from.text.replace(pattern, replace), origin };
}

interface Shift {
  from: number;
  by: number;
}

function shiftsIn(text: string, pattern: RegExp, replace: (found: string) => string): Shift[] {
  let by = 0;
  return Array.from(text.matchAll(pattern), ({ index, 0: found }) => {
    by += found.length - replace(found).length;
    return { from: index + found.length - by, by };
  });
}

/** The text itself, and then with one layer after another of the escapes of addresses, HTML and string literals undone. */
export function readingsOf(text: string): Reading[] {
  let reading: Reading = { text, origin: (index) => index };
  const readings = [reading];
  while (readings.length <= DEEPEST && reading.text.search(ESCAPES) >= 0)
    readings.push((reading = rewritten(reading, ESCAPES, meaningOf)));
  return readings;
}

/** Each run of characters beyond ASCII as one and the same, since a wrong or an old encoding makes them anything. */
export const withAsciiOnly = (reading: Reading): Reading =>
  rewritten(reading, /[^\0-\x7f]+/g, () => UNKNOWN);
