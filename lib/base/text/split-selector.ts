/** Splits CSS at each separator that is outside brackets, quotes and escapes. */
export function splitSelector(selector: string, separator: RegExp): string[] {
  const parts: string[] = [];
  let start = 0;
  let depth = 0;
  let openQuote = '';
  for (let index = 0; index < selector.length; index++) {
    const character = selector.charAt(index);
    if (character === '\\') {
      // A hexadecimal escape takes one following space with it.
      index += /^[\da-f]{1,6}\s?/i.exec(selector.slice(index + 1, index + 8))?.[0].length ?? 1;
    } else if (openQuote) {
      if (character === openQuote) openQuote = '';
    } else if (character === '"' || character === "'") openQuote = character;
    else if (character === '(' || character === '[') depth++;
    else if (character === ')' || character === ']') depth--;
    else if (depth === 0 && separator.test(character)) {
      parts.push(selector.slice(start, index));
      start = index + 1;
    }
  }
  return [...parts, selector.slice(start)].map((part) => part.trim());
}
