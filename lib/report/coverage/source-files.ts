import { basename, sep } from 'node:path';
import { globSync } from 'glob';
import { groupBy } from '../../base/group-by';
import { readText } from '../../base/files/read-text';
import { percentDecoded } from '../../base/text/percent-decoded';

const NOT_SOURCE = ['node_modules', 'specford-results'].map((name) => `**/${name}/**`);

const comparable = (text: string): string =>
  text
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n')
    .trimEnd();

/** How many folders two paths share at their ends, the file included. */
function sharedEnd(a: string[], b: string[]): number {
  const differs = a.toReversed().findIndex((name, index) => name !== b.at(-1 - index));
  return differs < 0 ? a.length : differs;
}

/** Finds the project's file for an address, which each bundler and server writes in a way of its own. */
export class SourceFiles {
  private readonly byName: Map<string, string[]>;

  constructor(folders: string[]) {
    const options = { absolute: true, nodir: true, ignore: NOT_SOURCE };
    const files = new Set(folders.flatMap((cwd) => globSync('**/*', { ...options, cwd })));
    this.byName = groupBy(files, (file) => basename(file));
  }

  /** It must have the same name and, where that is known, the same text. Nothing, if several fit as well. */
  find(address: string, text: string | null | undefined): string | undefined {
    const path = percentDecoded(address.replace(/[?#].*/, '')).split(/[\\/]/);
    if (path.includes('node_modules')) return undefined;
    const fits = (this.byName.get(path.at(-1) ?? '') ?? [])
      .filter((file) => typeof text !== 'string' || comparable(readText(file)) === comparable(text))
      .map((file) => ({ file, fit: sharedEnd(path, file.split(sep)) }))
      .sort((a, b) => b.fit - a.fit || a.file.length - b.file.length);
    const [best, next] = fits;
    // Of two with the same text, one is a copy, as in a build's folder. Either has the right lines.
    return best && (typeof text === 'string' || best.fit !== next?.fit) ? best.file : undefined;
  }
}
