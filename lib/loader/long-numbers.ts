/** A number in JSON that has more digits than JavaScript keeps, as it was written. */
export class LongNumber {
  constructor(readonly digits: string) {}

  toJSON(): string {
    return this.digits;
  }
}

/** Unicode keeps this out of text. */
const MARK = '\ufdd0';
const STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;

const withoutTrailingZeros = (written: string): string =>
  written.replace(/(?<=\.\d*)0+$/, '').replace(/\.$/, '');

/** An exponent that was written is meant. */
const isKept = (written: string): boolean =>
  /e/i.test(written)
    ? Number.isFinite(Number(written)) && written.replace(/e.*|\D/gi, '').length <= 15
    : String(Number(written)) === withoutTrailingZeros(written);

/** As `JSON.parse`, for valid JSON. */
export function parseExactJson(json: string): unknown {
  const marked = json.replace(STRING_OR_NUMBER, (token) =>
    token.startsWith('"') || isKept(token) ? token : `"${MARK}${withoutTrailingZeros(token)}"`,
  );
  return JSON.parse(marked, (_, value: unknown) =>
    typeof value === 'string' && value.startsWith(MARK) ? new LongNumber(value.slice(1)) : value,
  );
}

export const toExactJson = (data: unknown): string =>
  JSON.stringify(data, function (this: Record<string, unknown>, key, value: unknown) {
    const isLong = this[key] instanceof LongNumber || typeof value === 'bigint';
    return isLong ? `${MARK}${String(value)}` : value;
  }).replace(new RegExp(`"${MARK}([^"]*)"`, 'g'), '$1');
