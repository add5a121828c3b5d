import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { FileMistakes } from './mistakes';

// Node 20 decodes "windows-1252" as Latin-1, which loses these 32 characters.
const WINDOWS_1252_HIGH = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

function utf16Encoding(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark: every format read here starts with ASCII, which leaves alternate bytes zero.
  if (bytes[0] && bytes[1] === 0 && bytes[3] === 0) return 'utf-16le';
  if (bytes[1] && bytes[0] === 0 && bytes[2] === 0) return 'utf-16be';
  return undefined;
}

const UTF8_CHARACTER =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const WESTERN_PUNCTUATION = /[\x80\x84\x85\x91-\x94\x96\x97\xa0\xab\xbb]/g;

/** Any bytes are valid Windows-1252. Reading the wrong ones as that would make tests look for nonsense. */
function refuseOtherEncodings(bytes: string, file: string): void {
  const strays = bytes.replace(UTF8_CHARACTER, '');
  const isDamagedUtf8 =
    /^\xef\xbb\xbf|\xc3[\xa1-\xbf]/.test(bytes) ||
    (bytes.match(UTF8_CHARACTER)?.length ?? 0) > (strays.match(/[\x80-\xff]/g)?.length ?? 0);
  // Western text has no four accented letters in a row, and other scripts have little else.
  const foreign = bytes.replace(WESTERN_PUNCTUATION, '');
  const [text, at] = isDamagedUtf8
    ? [strays, strays.search(/[\x80-\xff]/)]
    : [foreign, foreign.search(/[\x80-\xff]{4}/)];
  if (at < 0) return;
  const line = text.slice(0, at).split(/\r\n?|\n/).length;
  const message =
    'This line is not in UTF-8, UTF-16 or Windows-1252, or the file mixes them. Save it as UTF-8.';
  throw new FileMistakes([{ file, line, message }]);
}

function decode(bytes: Buffer, file: string): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const raw = bytes.toString('latin1');
    refuseOtherEncodings(raw, file);
    return raw.replace(/[\u0080-\u009f]/g, (high) =>
      WINDOWS_1252_HIGH.charAt(high.charCodeAt(0) - 0x80),
    );
  }
}

/** Reads a user's file in UTF-8, UTF-16 or Windows-1252, with any line ends, as clean text. */
export function readText(file: string): string {
  return decode(readFileSync(file), file).replace(/\r\n?/g, '\n');
}

function encodeLike(bytes: Buffer, text: string): Buffer {
  const utf16 = utf16Encoding(bytes);
  const hasMark = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/.test(bytes.toString('latin1', 0, 3));
  const marked = (hasMark ? '\uFEFF' : '') + text;
  if (utf16 === 'utf-16le') return Buffer.from(marked, 'utf16le');
  if (utf16) return Buffer.from(marked, 'utf16le').swap16();
  if (isUtf8(bytes)) return Buffer.from(marked);
  return Buffer.from(
    Array.from(text, (letter) => {
      const high = WINDOWS_1252_HIGH.indexOf(letter);
      return high < 0 ? letter.charCodeAt(0) : 0x80 + high;
    }),
  );
}

/** For rewriting a file: its text with its own line ends, and the way back into its own encoding. */
export function readForRewriting(file: string): { text: string; encode(text: string): Buffer } {
  const bytes = readFileSync(file);
  return { text: decode(bytes, file), encode: (text) => encodeLike(bytes, text) };
}

/** For finding an ASCII word in a file of any encoding. Unlike `readText`, it refuses none. */
export const readAscii = (file: string): string =>
  readFileSync(file, 'latin1').replaceAll('\0', '');
