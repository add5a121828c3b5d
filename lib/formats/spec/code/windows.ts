import { Mistake, type Command } from '../tree';

/** Gives a new variable's name, and what goes in front of its first value. */
export type Declare = (name: string) => { variable: string; assignment: string };

/** One user's windows, as the code that reaches each, and the one that lines are about. */
export class Windows {
  private readonly browsers: (string | undefined)[];
  private current = 0;

  /** `prefix` is empty for the feature's own user, and otherwise a variable and a dot. */
  constructor(
    private readonly prefix: string,
    private readonly declare: Declare,
  ) {
    this.browsers = [`${prefix}browser`];
  }

  get isInFirst(): boolean {
    return this.current === 0;
  }

  get place(): { browser: string; $: string } {
    const browser = this.browsers[this.current] as string;
    return { browser, $: this.isInFirst ? `${this.prefix}$` : `${browser}.$` };
  }

  /** Gives the way back to how things are now, for a line that turns out to fail. */
  remember(): () => void {
    const [browsers, current] = [[...this.browsers], this.current];
    return () => {
      this.browsers.splice(0, Infinity, ...browsers);
      this.current = current;
    };
  }

  /** For lines that run however far the others got, and so cannot count on any later window. */
  backToFirst(): void {
    this.browsers.splice(0, Infinity, `${this.prefix}browser`);
    this.current = 0;
  }

  open(code: string, name: string): string {
    const { variable, assignment } = this.declare(`${this.prefix} ${name}`);
    this.current = this.browsers.push(variable) - 1;
    return `${assignment}${code}`;
  }

  /** The window before it takes its place. */
  close(): string {
    const { browser } = this.place;
    const earlier = this.browsers.findLastIndex((one, index) => one && index !== this.current);
    if (earlier < 0) throw new Mistake(1, 'This is the only window that is open.');
    this.browsers[this.current] = undefined;
    this.current = earlier;
    return `${browser}.close()`;
  }

  switchTo({ window, column }: Command & { verb: 'switch' }): void {
    const { length } = this.browsers;
    if (window > length)
      throw new Mistake(
        column,
        `There is no window ${window} here. A command with "expecting popup" after it opens one.`,
      );
    if (!this.browsers[window - 1]) throw new Mistake(column, `Window ${window} has been closed.`);
    this.current = window - 1;
  }
}
