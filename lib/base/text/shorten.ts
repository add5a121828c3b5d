/** The mark also tells a mask that the text may end in the start of a secret. */
export const shorten = (text: string, longest: number): string =>
  text.length > longest ? `${text.slice(0, longest)}…` : text;
