import type { ObserverHooks } from '../observer/hooks';
import type { PageClock } from './page-clock';

/** In place, so that a date stays the browser's own kind of object. */
function showInDate(clock: PageClock, { wrap, wrapClass }: ObserverHooks): void {
  wrap(Date, 'now', () => clock.time);
  wrapClass('Date', {
    apply: (RealDate) => String(Reflect.construct(RealDate, [clock.time])),
    construct: (RealDate, args, kind) =>
      Reflect.construct(RealDate, args.length > 0 ? args : [clock.time], kind) as object,
  });
}

function showInIntl(clock: PageClock, { wrap }: ObserverHooks): void {
  const orNow = (date: unknown): unknown => (date === undefined ? clock.time : date);
  const { prototype } = Intl.DateTimeFormat;
  wrap(prototype, 'formatToParts', (original, format, [date]) =>
    Reflect.apply(original, format, [orNow(date)]),
  );
  wrap(
    prototype,
    'format',
    (get, owner) => {
      const format = Reflect.apply(get, owner, []) as (date: unknown) => string;
      return (date: unknown) => format(orNow(date));
    },
    'get',
  );
  const now = (globalThis as { Temporal?: { Now: object } }).Temporal?.Now;
  for (const name of 'instant zonedDateTimeISO plainDateTimeISO plainDateISO plainTimeISO'.split(
    ' ',
  ))
    wrap(now, name, (_, __, args) => clock.temporalNow?.[name]?.(...args));
}

/** Frames and events carry times that pages compare with `performance.now()`. */
function showInPerformance(clock: PageClock, { wrap }: ObserverHooks): void {
  wrap(Performance.prototype, 'now', () => clock.sinceOrigin);
  const origin = clock.time - clock.sinceOrigin;
  wrap(Performance.prototype, 'timeOrigin', () => origin, 'get');
  wrap(globalThis, 'requestAnimationFrame', (request, receiver, args) => {
    const [callback] = args;
    if (typeof callback === 'function') args[0] = () => callback(clock.sinceOrigin) as unknown;
    return Reflect.apply(request, receiver, args);
  });
  const stamps = new WeakMap<object, number>();
  wrap<object>(
    Event.prototype,
    'timeStamp',
    (get, event) => {
      Reflect.apply(get, event, []);
      if (!stamps.has(event)) stamps.set(event, clock.sinceOrigin);
      return stamps.get(event);
    },
    'get',
  );
}

/** Makes each of the page's ways of asking the time give the clock's. */
export function showTime(clock: PageClock, observer: ObserverHooks): void {
  showInDate(clock, observer);
  showInIntl(clock, observer);
  showInPerformance(clock, observer);
}
