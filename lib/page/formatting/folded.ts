/**
 * One spelling for texts that differ only in case, width, the shape of their quotes, or Latin and Greek
 * accents. In other scripts a mark is a vowel, or makes another letter.
 */
export const folded = (text: string): string =>
  text
    .replace(/[\uff01-\uffef]+/g, (wide) => wide.normalize('NFKC'))
    .toUpperCase()
    .toLowerCase()
    .normalize('NFD')
    .replace(/(?<=[\p{sc=Latin}\p{sc=Greek}])\p{Mn}+/gu, '')
    .replace(/[‘’]/g, "'")
    .replace(/[“”„]/g, '"')
    .replaceAll('ς', 'σ');
