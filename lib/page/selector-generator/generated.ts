const STATES =
  /^(is|has|not?)[-_A-Z]|active|focus|hover|select(?!or)|open|close|check(?!box)|disable|expand|collapse|current|dirty|pristine|touch|valid|show|visible|hidden|edit(ing|ed)|complete|loading|drag(ging|ged)|enter|leave/i;

/** Letters drawn at random seldom make anything that can be said. */
function isWord(word: string): boolean {
  if (word.length <= 4) return /[aeiouy]/.test(word) || word.length <= 3;
  const vowels = word.match(/[aeiouy]/g)?.length ?? 0;
  return (
    vowels * 5 >= word.length &&
    !/[^aeiouy]{5}|q[^u]|[jxz][^aeiouyptc]|[^aeiouyndb][jxz]/.test(word)
  );
}

/**
 * Whether an id or a class may have been made by a program, and so be another next time. It goes by
 * shape alone, and errs towards yes, which costs only a longer selector.
 */
export function looksGenerated(name: string): boolean {
  if (!/^\p{L}[\p{L}_-]*\p{L}$/u.test(name)) return true;
  if (/[^\w-]/.test(name)) return false;
  const pieces = name.split(/[-_]+/);
  const humps = pieces.flatMap((piece) => piece.split(/(?=[A-Z])/));
  const hasMixedCase = pieces.some((piece) => /[A-Z][a-z]?[A-Z]|^[a-z][A-Z]|.[A-Z]$/.test(piece));
  const isPrefixedHash = /^[a-z]{1,3}-[a-z]{5,8}$|^[a-f]{6,}$|[^_]_[^_].*__/i.test(name);
  return hasMixedCase || isPrefixedHash || !humps.every((hump) => isWord(hump.toLowerCase()));
}

export const isLastingClass = (name: string): boolean =>
  !looksGenerated(name) && !STATES.test(name);

/** For what a developer wrote by hand, where a small number is part of the name. */
export const holdsSerialNumber = (text: string): boolean =>
  /\d{3}|\d[a-z]+\d|[:«»]|_r_/i.test(text);
