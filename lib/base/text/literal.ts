const UNSAFE = /[\\'\p{Cc}\p{Cs}\p{Cf}\p{Zl}\p{Zp}]/gu;
const NAMED: Record<string, string | undefined> = {
  '\\': '\\\\',
  "'": "\\'",
  '\n': '\\n',
  '\t': '\\t',
};

/** A JavaScript string literal for any text. */
export function literal(text: string): string {
  const escape = (character: string): string =>
    NAMED[character] ?? `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`;
  // Node would take this for the file's own source map, even inside a string.
  const safe = text
    .replace(UNSAFE, escape)
    .replaceAll('sourceMappingURL=', 'sourceMappingURL\\x3d');
  return text.includes("'") && !/["\\]/.test(text)
    ? `"${safe.replaceAll("\\'", "'")}"`
    : `'${safe}'`;
}
