const VALUE = String.raw`'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|\/(?:\\.|[^/\\])+\/[a-z]*`;
const PAIR = String.raw`(\w+)\s*:\s*(${VALUE})`;
const OBJECT = new RegExp(String.raw`^\{\s*${PAIR}(?:\s*,\s*${PAIR})?\s*,?\s*\}$`);
const WORDS = new RegExp(
  String.raw`^(button|link|field|option|text|testId|role|selector)\s+(${VALUE})$`,
  'i',
);

function valueOf(written: string): string | RegExp {
  const [, source, flags] = /^\/(.*)\/(\w*)$/.exec(written) ?? [];
  if (source !== undefined) return new RegExp(source, flags);
  return written
    .slice(1, -1)
    .replace(/\\([\\'"n])/g, (_, sign: string) => (sign === 'n' ? '\n' : sign));
}

/**
 * A selector as a person types it, without running it as code: `{ button: 'Save' }`, `button 'Save'`,
 * or `$(…)` around an object or a string. Anything else gives nothing.
 */
export function parseSelector(typed: string): Record<string, string | RegExp> | undefined {
  const text = /^\$\((.*)\);?$/s.exec(typed.trim())?.[1]?.trim() ?? typed.trim();
  if (text !== typed.trim() && new RegExp(`^(${VALUE})$`).test(text)) return { css: valueOf(text) };
  const [, word, named] = WORDS.exec(text) ?? [];
  if (word && named) {
    const kind = word.toLowerCase();
    return { [{ selector: 'css', testid: 'testId' }[kind] ?? kind]: valueOf(named) };
  }
  const [, key, value, otherKey, otherValue] = OBJECT.exec(text) ?? [];
  if (!key || !value) return undefined;
  return {
    [key]: valueOf(value),
    ...(otherKey && otherValue && { [otherKey]: valueOf(otherValue) }),
  };
}
