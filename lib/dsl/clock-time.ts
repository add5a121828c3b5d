import { types } from 'node:util';
import { shape } from '../base/shape';
import { parseTime, TIME_EXAMPLE } from '../base/text/times';

/** An ISO 8601 time, a `Date`, or milliseconds since 1970. A time with no offset is in the user's `timezone`. */
export type ClockTime = string | number | Date;

/** What a `Date` can hold. */
const LATEST = 8.64e15;

/** @internal `NaN` for what is no time. */
export function toInstant(time: unknown, timeZone?: string): number {
  if (typeof time === 'string') return parseTime(time, timeZone) ?? NaN;
  const instant = typeof time === 'number' || types.isDate(time) ? Number(time) : NaN;
  return Math.abs(instant) <= LATEST ? Math.floor(instant) : NaN;
}

/** @internal */
export const CLOCK_TIME = shape(
  `${TIME_EXAMPLE}, or a Date`,
  (time) => !Number.isNaN(toInstant(time)),
);
