/** What a terminal would obey: controls other than line ends and tabs, and the marks that reorder text. */
const COMMANDS = /[^\P{Cc}\t\n\r]|\r(?!\n)|[\u202A-\u202E\u2066-\u2069]/gu;

export const spellOut = (character: string): string =>
  `\\u{${(character.codePointAt(0) ?? 0).toString(16).toUpperCase()}}`;

/** Text from a page or a mail, in a form that a terminal only shows. */
export const printable = (text: string): string => text.replace(COMMANDS, spellOut);
