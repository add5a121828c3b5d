/** Writes a time, given in ISO form, for a reader. */
export type Clock = (iso: string) => string;

/** Throws a `RangeError` for an unknown zone. Without one, it is the machine's. */
export function clockIn(timeZone: string | undefined): Clock {
  const format = new Intl.DateTimeFormat('en', {
    timeZone,
    year: 'numeric',
    month: '2-digit',
    day: '2-digit',
    hour: '2-digit',
    minute: '2-digit',
    hourCycle: 'h23',
    timeZoneName: 'short',
  });
  return (iso) => {
    const parts = format.formatToParts(new Date(iso));
    const part = Object.fromEntries(parts.map(({ type, value }) => [type, value]));
    return `${part.year}-${part.month}-${part.day} ${part.hour}:${part.minute} ${part.timeZoneName}`;
  };
}
