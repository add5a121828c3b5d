import { apply, prototypeOf, type Method } from './built-ins';
import { delayed, descendant, enter } from './lineage';
import { begin, endWithEvent, endWithPromise, openWork } from './open-work';
import { wrap } from './wrap';

// What the browser does for a script off its thread, by class. None waits for a person or a peer.

const PROMISING = {
  Blob: 'arrayBuffer bytes text',
  Cache: 'add addAll delete keys match matchAll put',
  CacheStorage: 'delete has keys match open',
  Clipboard: 'read readText write writeText',
  CookieStore: 'delete get getAll set',
  FileSystemDirectoryHandle: 'getDirectoryHandle getFileHandle removeEntry',
  FileSystemFileHandle: 'createWritable getFile',
  FileSystemWritableFileStream: 'write',
  HTMLImageElement: 'decode',
  OffscreenCanvas: 'convertToBlob',
  Permissions: 'query',
  Scheduler: 'yield',
  StorageManager: 'estimate getDirectory',
  SubtleCrypto:
    'decrypt deriveBits deriveKey digest encrypt exportKey generateKey importKey sign unwrapKey verify wrapKey',
};

/** The methods, the events that end their work, and whether those come to the result. */
const ENDING_IN_EVENTS = {
  FileReader: ['readAsArrayBuffer readAsBinaryString readAsDataURL readAsText', 'loadend', false],
  IDBDatabase: ['transaction', 'complete abort', true],
  IDBFactory: ['open deleteDatabase', 'success error blocked', true],
} as const;

/** The methods, and how many of their first arguments are callbacks, of which one is called. */
const CALLING_BACK = {
  Document: ['startViewTransition', 1],
  Geolocation: ['getCurrentPosition', 2],
  HTMLCanvasElement: ['toBlob', 1],
} as const;

function observePromises(owner: object | undefined, prefix: string, names: string): void {
  for (const name of names.split(' ')) {
    wrap(owner, name, (original, receiver, args) => {
      const promise = apply(original, receiver, args);
      return endWithPromise(begin('call', prefix + name, descendant()), promise);
    });
  }
}

function observeEvents(): void {
  for (const [kind, [names, events, isOnResult]] of Object.entries(ENDING_IN_EVENTS)) {
    const types = events.split(' ');
    for (const name of names.split(' ')) {
      wrap<object>(prototypeOf(kind), name, (original, receiver, args) => {
        const result = apply(original, receiver, args) as object;
        const work = begin('call', `${kind}.${name}`, descendant());
        endWithEvent(work, isOnResult ? result : receiver, types);
        return result;
      });
    }
  }
}

function observeCallbacks(): void {
  for (const [kind, [name, count]] of Object.entries(CALLING_BACK)) {
    wrap(prototypeOf(kind), name, (original, receiver, args) => {
      // Without each of them, a failure would go unseen.
      for (let index = 0; index < count; index++)
        if (typeof args[index] !== 'function') return apply(original, receiver, args);
      for (let index = 0; index < count; index++) {
        const callback = args[index] as Method;
        args[index] = (...given: unknown[]): unknown => {
          openWork.delete(work);
          enter(work.lineage);
          return apply(callback, undefined, given);
        };
      }
      const result = apply(original, receiver, args);
      const work = begin('call', `${kind}.${name}`, descendant());
      return result;
    });
  }
}

function observePostedTasks(): void {
  wrap(prototypeOf('Scheduler'), 'postTask', (post, scheduler, args) => {
    const { 0: task, 1: options } = args;
    if (typeof task !== 'function') return apply(post, scheduler, args);
    const delay = ((options as { delay?: number } | undefined)?.delay ?? 0) | 0;
    const work = begin('timer', 'Scheduler.postTask', delayed(descendant(), delay));
    work.delay = delay;
    args[0] = (): unknown => {
      // Its promise follows the task's own, which may never settle.
      openWork.delete(work);
      enter(work.lineage);
      return apply(task, undefined, []);
    };
    return endWithPromise(work, apply(post, scheduler, args));
  });
}

export function observeCalls(): void {
  for (const [kind, names] of Object.entries(PROMISING))
    observePromises(prototypeOf(kind), `${kind}.`, names);
  observePromises(globalThis, '', 'createImageBitmap');
  const compilers = 'compile compileStreaming instantiate instantiateStreaming';
  observePromises(globalThis.WebAssembly, 'WebAssembly.', compilers);
  observeEvents();
  observeCallbacks();
  observePostedTasks();
}
