/** The promise's value, or `undefined` if it takes longer than `milliseconds`. */
export function within<T>(milliseconds: number, promise: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, Math.min(milliseconds, 2 ** 31 - 1), undefined);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
