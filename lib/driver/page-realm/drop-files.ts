import type { Position } from '../../bridge/records';

/** Brings files over a point, and lets go. Promises "", or why the page did not take them. */
export async function dropFiles(files: File[], { x, y }: Position): Promise<string> {
  const dataTransfer = new DataTransfer();
  for (const file of files) dataTransfer.items.add(file);
  // A DataTransfer that a script has made keeps these at "none".
  Object.defineProperties(dataTransfer, {
    effectAllowed: { value: 'all', writable: true },
    dropEffect: { value: 'copy', writable: true },
  });
  const details = { bubbles: true, cancelable: true, composed: true, view: window };
  const isCancelled = (type: string, target: Element, relatedTarget?: Element): boolean =>
    !target.dispatchEvent(
      new DragEvent(type, { ...details, clientX: x, clientY: y, dataTransfer, relatedTarget }),
    );
  const under = (root: DocumentOrShadowRoot): Element | null => {
    const hit = root.elementFromPoint(x, y);
    return hit?.shadowRoot && hit.shadowRoot !== root ? (under(hit.shadowRoot) ?? hit) : hit;
  };
  // Not a timer, which the page's clock may have stopped.
  const nextTask = (): Promise<unknown> =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resolve;
      port2.postMessage(0);
    });
  let over: Element | undefined;
  let isAccepted = false;
  // Many pages answer the first event by laying a drop zone over what it came to.
  for (let moves = 0; moves < 4; moves++) {
    const now = under(document) ?? document.documentElement;
    if (now !== over) isCancelled('dragenter', now, over);
    if (over && now !== over) isCancelled('dragleave', over, now);
    over = now;
    isAccepted = isCancelled('dragover', now) && dataTransfer.dropEffect !== 'none';
    if (moves < 3) await nextTask().then(nextTask);
  }
  const target = over as Element;
  const input = target instanceof HTMLInputElement && target.type === 'file' ? target : undefined;
  if (!isAccepted && !input) {
    isCancelled('dragleave', target);
    return 'it did not accept the files';
  }
  if (isCancelled('drop', target)) return '';
  if (!input) return 'the page did not take the files, so a browser would have opened them';
  if (files.length > 1 && !input.multiple) return `it takes one file, not ${files.length}`;
  input.files = dataTransfer.files;
  for (const type of ['input', 'change']) input.dispatchEvent(new Event(type, { bubbles: true }));
  return '';
}
