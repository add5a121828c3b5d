const TOKENS = /\\.|[^]/gs;
/** From here on, it takes a parser to tell what is required. */
const INTRICATE = /^([([{]|\\[^\WdDwWsSbB])$/;
const LITERAL = /^(\\[^\w\s]|[^\\^$.*+?])$/;

/** The longest run of plain characters that every match of a RegExp contains, as far as that is easy to tell. */
export function requiredTextOf(source: string): string {
  const tokens: string[] = source.match(TOKENS) ?? [];
  if (tokens.includes('|')) return '';
  let [longest, run] = ['', ''];
  for (const [index, token] of tokens.entries()) {
    if (INTRICATE.test(token)) break;
    const isOptional = ['?', '*', '{'].includes(tokens[index + 1] ?? '');
    const isRequired = LITERAL.test(token) && /^[ -~]+$/.test(token) && !isOptional;
    run = isRequired ? run + token.slice(-1) : '';
    if (run.length > longest.length) longest = run;
  }
  return longest;
}

/** Whether some of the pieces, joined in their order, contain the text. */
export function canSpell(pieces: string[], text: string): boolean {
  // How much of the text the pieces so far can end with.
  const reached = new Set<number>();
  for (const piece of pieces) {
    if (piece.includes(text)) return true;
    for (const length of [...reached]) {
      if (piece.startsWith(text.slice(length))) return true;
      if (text.startsWith(piece, length)) reached.add(length + piece.length);
    }
    for (let length = Math.min(piece.length, text.length - 1); length > 0; length--)
      if (piece.at(-length) === text[0] && piece.endsWith(text.slice(0, length)))
        reached.add(length);
  }
  return text === '';
}
