import type { Value } from '../fixtures';

/** What a name stands for at one point of a file. */
export interface Kept extends Omit<Value, 'code' | 'text'> {
  /** In the `Memory`: the name, with a number from its second value on, as in `id (2)`. */
  key: string;
  /** The `on` lines that it was remembered under. */
  conditions?: string;
}

const KEY = /^(.*?)(?: \((\d+)\))?$/s;

/** The names that a `Memory` with these keys stands for. */
export const namesFor = (keys: string[]): Map<string, Kept> =>
  new Map(keys.map((key) => [KEY.exec(key)?.[1] ?? key, { key }]));

/**
 * The names that have been remembered so far, and the variable of their `Memory`. A name that is remembered again gets
 * a new key, so that the `afterwards` of a define that has run twice cleans up after each run.
 */
export class Remembered {
  constructor(
    private readonly name: string,
    readonly names = new Map<string, Kept>(),
    /** What the code so far has done with it. */
    private readonly use = { isUsed: false, read: new Set<string>() },
  ) {}

  get variable(): string {
    this.use.isUsed = true;
    return this.name;
  }

  /** Whether any code needs the variable. */
  get isUsed(): boolean {
    return this.use.isUsed;
  }

  /** The keys that any code recalls. */
  get read(): Set<string> {
    return this.use.read;
  }

  frozen(): Remembered {
    return new Remembered(this.name, new Map(this.names), this.use);
  }

  /** What a name is to stand for after a `remember` line. */
  next(name: string, conditions: string, isNewAddress: boolean): Kept {
    const earlier = this.names.get(name);
    if (!earlier) return { key: name, conditions, isNewAddress };
    // In the projects that this line is not for, the name keeps its value.
    if (conditions !== '' && conditions !== earlier.conditions)
      return { key: earlier.key, isNewAddress: isNewAddress && earlier.isNewAddress };
    const count = Number(KEY.exec(earlier.key)?.[2] ?? 1) + 1;
    return { key: `${name} (${count})`, conditions, isNewAddress };
  }
}
