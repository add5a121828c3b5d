// Taken before any test's code runs, since fake timers replace the global ones.
export const { now } = Date;
export const { setTimeout, clearTimeout, setImmediate, queueMicrotask } = globalThis;
export const { nextTick } = process;
