import type { WorkKind } from '../../bridge/work';
import { apply, prototypeOf, sturdy, type Method } from './built-ins';
import { delayed, descendant, enter } from './lineage';
import { begin, endWithEvent, endWithPromise, openWork, type OpenWork } from './open-work';
import { wrap, type Trap } from './wrap';

// What the browser does for a script off its thread, by class.

const PROMISING = {
  BaseAudioContext: 'decodeAudioData',
  Blob: 'arrayBuffer bytes text',
  Cache: 'add addAll delete keys match matchAll put',
  CacheStorage: 'delete has keys match open',
  Clipboard: 'read readText writeText',
  CookieStore: 'delete get getAll set',
  FileSystemDirectoryHandle: 'getDirectoryHandle getFileHandle removeEntry',
  FileSystemFileHandle: 'createWritable getFile',
  FileSystemWritableFileStream: 'write',
  FontFace: 'load',
  FontFaceSet: 'load',
  HTMLImageElement: 'decode',
  IDBFactory: 'databases',
  MediaDevices: 'enumerateDevices',
  OfflineAudioContext: 'startRendering',
  OffscreenCanvas: 'convertToBlob',
  Permissions: 'query',
  Scheduler: 'yield',
  ServiceWorkerContainer: 'getRegistration getRegistrations register',
  StorageManager: 'estimate getDirectory persisted',
  SubtleCrypto:
    'decrypt deriveBits deriveKey digest encrypt exportKey generateKey importKey sign unwrapKey verify wrapKey',
};

/** These may wait for a person or a peer, and so for ever. */
const PERHAPS_PROMISING = {
  CredentialsContainer: 'create get',
  HTMLMediaElement: 'play',
  MediaDevices: 'getUserMedia',
  WritableStream: 'close',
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

function observePromises(
  owner: object | undefined,
  prefix: string,
  names: string,
  kind: WorkKind = 'call',
): void {
  for (const name of names.split(' ')) {
    wrap(owner, name, (original, receiver, args) => {
      const promise = apply(original, receiver, args);
      return endWithPromise(begin(kind, prefix + name, descendant()), promise);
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

/** A timer that is the browser's own, and not `setTimeout`'s. */
function beginTimer(name: string, given: unknown): OpenWork {
  const delay = typeof given === 'number' && given > 0 ? given : 0;
  const work = begin('timer', name, delayed(descendant(), delay));
  work.delay = delay;
  return work;
}

function observeTimeouts(): void {
  wrap(AbortSignal, 'timeout', (make, receiver, args) => {
    const signal = apply(make, receiver, args) as object;
    endWithEvent(beginTimer('AbortSignal.timeout', args[0]), signal, ['abort']);
    return signal;
  });
  wrap(globalThis.Atomics, 'waitAsync', (wait, receiver, args) => {
    const result = apply(wait, receiver, args) as { async: boolean; value: unknown };
    if (result.async && (args[3] as number) < Infinity)
      result.value = endWithPromise(beginTimer('Atomics.waitAsync', args[3]), result.value);
    return result;
  });
}

function observeViewTransitions(): void {
  const endings = sturdy(new WeakMap<object, unknown>());
  const takeEnding: Trap<object> = (get, transition, args) => {
    const finished: unknown = apply(get, transition, args);
    if (!endings.has(transition))
      endings.set(
        transition,
        endWithPromise(begin('call', 'ViewTransition.finished', descendant()), finished),
      );
    return endings.get(transition);
  };
  wrap(prototypeOf('ViewTransition'), 'finished', takeEnding, 'get');
}

function observePostedTasks(): void {
  wrap(prototypeOf('Scheduler'), 'postTask', (post, scheduler, args) => {
    const { 0: task, 1: options } = args;
    if (typeof task !== 'function') return apply(post, scheduler, args);
    const work = beginTimer(
      'Scheduler.postTask',
      (options as { delay?: number } | undefined)?.delay,
    );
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
  for (const [kind, names] of Object.entries(PERHAPS_PROMISING))
    observePromises(prototypeOf(kind), `${kind}.`, names, 'event');
  observePromises(globalThis.Notification, 'Notification.', 'requestPermission', 'event');
  observePromises(globalThis, '', 'createImageBitmap');
  const compilers = 'compile compileStreaming instantiate instantiateStreaming';
  observePromises(globalThis.WebAssembly, 'WebAssembly.', compilers);
  observeEvents();
  observeCallbacks();
  observeTimeouts();
  observeViewTransitions();
  observePostedTasks();
}
