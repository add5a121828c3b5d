/** One argument of a command that is printed for the user to paste, into `cmd.exe` on Windows. */
export function commandWord(text: string, platform: string = process.platform): string {
  if (/^[\w./:=@-]+$/.test(text)) return text;
  if (platform !== 'win32') return `'${text.replaceAll("'", `'\\''`)}'`;
  // Backslashes count double before a quote, and %NAME% would be expanded even inside quotes.
  const quoted = (part: string): string =>
    `"${part.replace(/(\\+)(?="|$)/g, '$1$1').replaceAll('"', '""')}"`;
  return text.split('%').map(quoted).join('^%');
}
