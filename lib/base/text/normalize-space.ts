/** Trims, and turns each run of white space, non-breaking spaces included, into one space. */
export function normalizeSpace(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

/** For comparing texts whose lines and spaces may have been laid out in different ways. */
export const withoutSpace = (text = ''): string => text.replace(/[\s\u200b\u2060]+/g, '');
