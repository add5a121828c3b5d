/** Trims, and turns each run of white space, non-breaking spaces included, into one space. */
export function normalizeSpace(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}
