// What the browser does for a script as it draws the next frame, with no callback that marks its end.
import { prototypeOf, requestFrame, sturdy } from './built-ins';
import { cheapDescendant, newerOf } from './lineage';
import { begin, openWork, type OpenWork } from './open-work';
import { afterCalling } from './wrap';

/** By name. All that is begun between two frames is one piece of work. */
const beforeNextFrame = sturdy(new Map<string, OpenWork>());

/** It lasts to the frame after the next, since some callbacks come in a task that follows the drawing. */
function expectWithNextFrame(name: string): void {
  const known = beforeNextFrame.get(name);
  if (known) return void (known.lineage = newerOf(cheapDescendant(), known.lineage));
  const work = begin('event', name, cheapDescendant());
  beforeNextFrame.set(name, work);
  requestFrame(globalThis, () => {
    beforeNextFrame.delete(name);
    requestFrame(globalThis, () => openWork.delete(work));
  });
}

function observeMethod(owner: object | undefined, kind: string, name: string): void {
  afterCalling(owner, name, () => expectWithNextFrame(`${kind}.${name}`));
}

export function observeDrawing(): void {
  if (!globalThis.document) return;
  for (const kind of ['IntersectionObserver', 'ResizeObserver'])
    observeMethod(prototypeOf(kind), kind, 'observe');
  observeMethod(prototypeOf('HTMLDialogElement'), 'HTMLDialogElement', 'close');
  // Whatever is given the address, such as `import()`, reads it unseen.
  observeMethod(URL, 'URL', 'createObjectURL');
}
