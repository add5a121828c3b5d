// Calls that the browser answers with an event which may never come, such as `history.back()`.
import { getterOf, listen, methodOf, now, prototypeOf, startsWith, sturdy } from './built-ins';
import { descendant } from './lineage';
import { begin, openWork, type OpenWork } from './open-work';
import { afterCalling, afterConstructing } from './wrap';

/** Far longer than any is waited for. It keeps those that never come from piling up. */
const LONGEST_KEPT = 60_000;

const stopListening = methodOf<void>(EventTarget.prototype, 'removeEventListener');

const expected = sturdy(new Map<object, { work: OpenWork; end: () => void }>());
let sweptAt = 0;

function forgetOldEvents(): void {
  if (now() - sweptAt < LONGEST_KEPT) return;
  sweptAt = now();
  expected.forEach(({ work, end }) => sweptAt - work.startedAt > LONGEST_KEPT && end());
}

/** A later call on a target takes the place of an earlier one. */
function expectEvent(name: string, target: object, types: string[]): void {
  expected.get(target)?.end();
  const work = begin('event', name, descendant());
  const end = (): void => {
    openWork.delete(work);
    expected.delete(target);
    for (let index = 0; index < types.length; index++) stopListening(target, types[index], end);
  };
  for (let index = 0; index < types.length; index++) listen(target, types[index], end);
  expected.set(target, { work, end });
  forgetOldEvents();
}

/** A preview of an upload makes no request that the browser would report. */
function observeLocalSources(): void {
  const loadingOf = getterOf<string>(prototypeOf('HTMLImageElement'), 'loading');
  const endings = { HTMLImageElement: 'load', HTMLMediaElement: 'loadedmetadata' };
  for (const [kind, type] of Object.entries(endings)) {
    const noteSource = (element: object, { 0: url }: unknown[]): void => {
      if (typeof url !== 'string' || loadingOf(element) === 'lazy') return;
      if (startsWith(url, 'blob:') || startsWith(url, 'data:'))
        expectEvent(`${kind}.src`, element, [type, 'error']);
    };
    afterCalling(prototypeOf(kind), 'src', noteSource, 'set');
  }
}

function observeHistory(): void {
  for (const name of ['back', 'forward', 'go'])
    afterCalling(prototypeOf('History'), name, () =>
      expectEvent(`History.${name}`, globalThis, ['popstate', 'pagehide']),
    );
}

export function observeExpectedEvents(): void {
  observeLocalSources();
  observeHistory();
  for (const kind of ['WebSocket', 'EventSource'])
    afterConstructing(kind, (source) => expectEvent(`new ${kind}`, source, ['open', 'error']));
  afterCalling(prototypeOf('EventSource'), 'close', (source) => expected.get(source)?.end());
}
