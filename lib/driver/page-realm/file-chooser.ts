/**
 * Gives these files to the next file chooser that the page opens. The protocol's own interception
 * cancels the chooser first, on which many pages throw their input away.
 * Asked, it promises "taken" or the reason for a refusal, or "" if it is ended first.
 */
export function answerFileChooser(
  files: File[],
  step: 'begin' | 'ask' | 'end',
): Promise<string> | undefined {
  type Chooser = { verdict: Promise<string>; end(): void };
  const page = window as unknown as Record<string | symbol, unknown>;
  const key = Symbol.for('specford.chooser');
  const earlier = page[key] as Chooser | undefined;
  if (step === 'ask') return earlier?.verdict;
  earlier?.end();
  if (step === 'end') return undefined;

  let decide: (verdict: string) => void = () => {};
  const isFolder = !!files[0]?.webkitRelativePath;
  const accept = (multiple: boolean, takesFolder = false): boolean => {
    const fits = isFolder ? takesFolder : multiple || files.length <= 1;
    if (!fits)
      decide(isFolder ? 'it takes files, not a folder' : `it takes one file, not ${files.length}`);
    return fits;
  };
  const attach = (input: HTMLInputElement): void => {
    if (!accept(input.multiple, input.webkitdirectory)) return;
    // A chooser never answers before the script that opened it has finished.
    setTimeout(() => {
      const transfer = new DataTransfer();
      for (const file of files) transfer.items.add(file);
      input.files = transfer.files;
      decide('taken');
      input.dispatchEvent(new Event('input', { bubbles: true, composed: true }));
      input.dispatchEvent(new Event('change', { bubbles: true }));
    });
  };
  const isFileInput = (target: unknown): target is HTMLInputElement =>
    target instanceof HTMLInputElement && target.type === 'file' && !target.disabled;
  const onClick = (event: Event): void => {
    const [target] = event.composedPath();
    if (!isFileInput(target) || event.defaultPrevented) return;
    event.preventDefault();
    attach(target);
  };
  const undo: (() => void)[] = [];
  const replace = (owner: object, name: string, value: unknown): void => {
    const own = Object.getOwnPropertyDescriptor(owner, name);
    Object.defineProperty(owner, name, { value, configurable: true, writable: true });
    undo.push(() =>
      own ? Object.defineProperty(owner, name, own) : Reflect.deleteProperty(owner, name),
    );
  };
  const { prototype } = HTMLInputElement;
  // An input that is not in the page sends no event to the window.
  for (const name of ['click', 'dispatchEvent', 'showPicker'] as const) {
    const original = prototype[name] as (...args: unknown[]) => unknown;
    replace(prototype, name, function (this: HTMLInputElement, ...args: unknown[]) {
      const [event] = args;
      const isUnstoppable =
        event instanceof MouseEvent && event.type === 'click' && !event.cancelable;
      if (isFileInput(this) && (name === 'showPicker' || isUnstoppable)) return attach(this);
      this.addEventListener('click', onClick);
      try {
        return original.apply(this, args);
      } finally {
        this.removeEventListener('click', onClick);
      }
    });
  }
  if ('showOpenFilePicker' in window) {
    replace(window, 'showOpenFilePicker', async (options?: { multiple?: boolean }) => {
      if (!accept(!!options?.multiple)) throw new DOMException('Cancelled', 'AbortError');
      decide('taken');
      return files.map((file) => ({ kind: 'file', name: file.name, getFile: async () => file }));
    });
  }
  window.addEventListener('click', onClick, true);
  const chooser: Chooser = {
    verdict: new Promise((resolve) => (decide = resolve)),
    end() {
      window.removeEventListener('click', onClick, true);
      for (const restore of undo) restore();
      delete page[key];
      decide('');
    },
  };
  page[key] = chooser;
  return undefined;
}
