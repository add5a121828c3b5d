/** Takes away the indent that all the lines share, and blank lines at either end. */
export function unindent(lines: string[]): string {
  const widths = lines.filter((line) => line.trim()).map((line) => line.search(/\S/));
  const shared = widths.reduce((least, width) => Math.min(least, width), Infinity);
  return lines
    .map((line) => line.slice(shared).trimEnd())
    .join('\n')
    .replace(/^\n+|\n+$/g, '');
}

/** A comment's text, without its marks. */
export function uncomment(lines: string[]): string {
  const isStarred = lines.some((line) => /^\s*(\/\*|###\*)/.test(line));
  const mark = isStarred
    ? /^\s*(\/\*+|###\*|\*(?!\/)|\/\/+|###$)/
    : /^\s*(\/\/+|--|#+(?=\s*$)|###(?= .*###\s*$)|#)/;
  const isFenced = /^\s*###\s*$/.test(lines[0] ?? '') && lines.length > 1;
  return unindent(
    isFenced
      ? lines.filter((line) => !/^\s*###\s*$/.test(line))
      : lines.map((line) => line.replace(/\s*(\*\/|(?<=^\s*### .*)###)\s*$/, '').replace(mark, '')),
  );
}
