import { normalizeSpace } from './normalize-space';

const UNITS = [
  ['ms', /^(ms|milliseconds?)$/, 1],
  ['s', /^(s|secs?|seconds?)$/, 1000],
  ['m', /^(m|mins?|minutes?)$/, 60_000],
  ['h', /^(h|hours?)$/, 3_600_000],
  ['d', /^(d|days?)$/, 86_400_000],
] as const;

export const DURATION_EXAMPLE = 'a duration such as "29m" or "1h 30m" (in ms, s, m, h or d)';
export const TIME_EXAMPLE = 'a time such as "2030-01-01T09:00:00Z"';

/** `29m`, `1h 30m` or `2 days`, in milliseconds. */
export function parseDuration(text: string): number | undefined {
  const part = /(\d+(?:\.\d+)?)\s*([a-z]+)\s*/gy;
  const written = text.trim().toLowerCase();
  const parts = [...written.matchAll(part)];
  if (written === '' || parts.map(([whole]) => whole).join('') !== written) return undefined;
  const total = parts.reduce(
    (sum, [, count, unit = '']) =>
      sum + Number(count) * (UNITS.find(([, names]) => names.test(unit))?.[2] ?? NaN),
    0,
  );
  return Number.isSafeInteger(Math.round(total)) ? Math.round(total) : undefined;
}

// Taken before any test's code runs, which may fake them.
const { Date: RealDate, Intl: RealIntl } = globalThis;

/** How far a zone's clocks are ahead of UTC at an instant. */
function offsetOf(timeZone: string | undefined, instant: number): number {
  const name = new RealIntl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }).format(
    instant,
  );
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(name) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
}

/**
 * An ISO 8601 time, in milliseconds since 1970. One with no offset is in `timeZone`, or else in this
 * machine's. Other spellings are refused, since 01/02/2030 has two meanings.
 */
export function parseTime(text: string, timeZone?: string): number | undefined {
  const form =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i.exec(
      normalizeSpace(text),
    );
  const [, day, time = '00:00', offset] = form ?? [];
  const asUtc = RealDate.parse(`${day}T${time}Z`);
  // 30 February would be taken for a day in March.
  if (Number.isNaN(asUtc) || !new RealDate(asUtc).toISOString().startsWith(`${day}`))
    return undefined;
  const instant = offset
    ? RealDate.parse(`${day}T${time}${offset}`)
    : asUtc - offsetOf(timeZone, asUtc - offsetOf(timeZone, asUtc));
  return Number.isNaN(instant) ? undefined : instant;
}

export const formatTime = (instant: number): string => new RealDate(instant).toISOString();

/** In the largest unit that loses nothing, so that `parseDuration` gives it back. */
export function formatWholeDuration(milliseconds: number): string {
  const [name, , size] = UNITS.findLast((unit) => milliseconds % unit[2] === 0) ?? UNITS[0];
  return `${milliseconds / size}${name}`;
}
