type Copied =
  Date | RegExp | ArrayBuffer | ArrayBufferView | Map<unknown, unknown> | Set<unknown> | Error;

/** What `offThread` makes of a module, and of what it gives: the same, without promises. */
export type Blocking<T> = 0 extends 1 & T
  ? T
  : T extends PromiseLike<infer Result>
    ? Blocking<Result>
    : T extends (...args: infer Args) => infer Result
      ? (...args: Args) => Blocking<Result>
      : T extends Copied
        ? T
        : T extends object
          ? { [Key in keyof T]: Blocking<T[Key]> }
          : T;
