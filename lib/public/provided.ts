function outsideARun(): never {
  throw new Error(
    'Specford features run only under the specford command: try `npx specford <file>`.',
  );
}

/** The command puts the real things on the global object, so that every copy of the package agrees. */
export function provided<T>(name: string, otherwise = outsideARun as T): T {
  const running = Reflect.get(globalThis, Symbol.for('specford')) as Record<string, T> | undefined;
  return running?.[name] ?? otherwise;
}
