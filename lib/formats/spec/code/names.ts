const RESERVED =
  `await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new null
  package private protected public return static super switch this throw true try typeof var void while
  with yield arguments undefined feature describe it context browser require module exports process assert wait
  memory fileMemory example before`.split(/\s+/);

/** Hands out readable variable names, each once. */
export class Names {
  private readonly uses = new Map<string, number>(RESERVED.map((word) => [word, 1]));

  /** Letters alone, so that a number at the end can only be one that was added here. */
  from(text: string, fallback: string): string {
    const words = (text.slice(-200).match(/[a-z]+/gi) ?? []).slice(-3);
    const camel = words.map(
      (word, index) =>
        (index === 0 ? word.charAt(0).toLowerCase() : word.charAt(0).toUpperCase()) + word.slice(1),
    );
    const base = camel.join('') || fallback;
    const use = (this.uses.get(base) ?? 0) + 1;
    this.uses.set(base, use);
    return use === 1 ? base : `${base}${use}`;
  }
}
