import { stripVTControlCharacters } from 'node:util';
import { printable } from '../../base/text/printable';
import { shorten } from '../../base/text/shorten';

const MOST_KEPT = 2000;
const LONGEST_LINE = 1000;

/** What a server has printed lately, and when. */
export class ServerLog {
  private readonly chunks: { text: string; at: number }[] = [];

  add(text: string): void {
    if (this.chunks.push({ text, at: Date.now() }) > MOST_KEPT) this.chunks.shift();
  }

  linesSince(time = 0): string[] {
    const text = this.chunks.flatMap(({ text, at }) => (at >= time ? text : [])).join('');
    return stripVTControlCharacters(text)
      .split(/\r\n?|\n/)
      .filter((line) => line.trim())
      .map((line) => printable(shorten(line.trimEnd(), LONGEST_LINE)));
  }
}
