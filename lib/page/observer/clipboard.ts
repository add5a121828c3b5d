import { apply, construct, prototypeOf, sturdy } from './built-ins';
import { descendant } from './lineage';
import { begin, endWithPromise } from './open-work';
import { wrap, wrapClass } from './wrap';

const { Promise: NativePromise } = globalThis;

/** For each item, how many of its values the page has promised and not given yet. */
const debts = sturdy(new WeakMap<object, { count: number }>());

async function owed(value: Promise<unknown>, debt: { count: number }): Promise<unknown> {
  debt.count++;
  try {
    return await value;
  } finally {
    debt.count--;
  }
}

/**
 * Safari lets a page write only during a click, so some begin a write at each one, and may never give it
 * a value. A write is the browser's work only once it has its values.
 */
export function observeClipboardWrites(): void {
  wrapClass('ClipboardItem', {
    construct(original, args: unknown[], kind) {
      const debt = { count: 0 };
      if (typeof args[0] === 'object' && args[0]) {
        const values: Record<string, unknown> = (args[0] = { ...args[0] });
        for (const type in values)
          if (values[type] instanceof NativePromise) values[type] = owed(values[type], debt);
      }
      const item = construct(original, args, kind) as object;
      debts.set(item, debt);
      return item;
    },
  });
  wrap(prototypeOf('Clipboard'), 'write', (write, clipboard, args) => {
    const promise = apply(write, clipboard, args);
    const debt = debts.get((args[0] as object[] | undefined)?.[0] as object);
    const work = begin('call', 'Clipboard.write', descendant());
    work.isEndless = () => !!debt?.count;
    return endWithPromise(work, promise);
  });
}
