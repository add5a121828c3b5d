import MarkdownIt from 'markdown-it';
import type { Diagnostic, Position } from '../spec/tree';
import { readFrontMatter } from './front-matter';

export type Language = 'spec' | 'ts' | 'js' | 'coffee';

const LANGUAGES: Record<string, Language | undefined> = {
  spec: 'spec',
  specford: 'spec',
  ts: 'ts',
  typescript: 'ts',
  js: 'js',
  javascript: 'js',
  coffee: 'coffee',
  coffeescript: 'coffee',
};
export const TAGS_IN_TITLE = /(?:\s+@[\p{L}\p{N}_:-]+)+$/u;

/** A fenced block that runs. */
export interface Block {
  language: Language;
  code: string;
  /** Of its first line of code. */
  line: number;
  /** For each line, the width of the list or the quote that it lies in. */
  margins: number[];
}

/** Where a row and a column of a block, from 0, are in its document. */
export const placeIn = ({ line, margins }: Block, row: number, column: number): Position => ({
  line: line + row,
  column: (margins[row] ?? 0) + column + 1,
});

/** A heading, with the blocks that come before the first heading under it. */
export interface Section {
  title: string;
  level: number;
  line: number;
  tags: string[];
  blocks: Block[];
  sections: Section[];
}

/** A section and all that are within it, in the document's order. */
export const sectionsUnder = (section: Section): Section[] => [
  section,
  ...section.sections.flatMap(sectionsUnder),
];

export function languageNamed(info: string): Language | undefined {
  const name = /^\s*(?:\{\s*\.?)?([\w+#-]*)(?![.\w])/.exec(info)?.[1]?.toLowerCase() ?? '';
  return Object.hasOwn(LANGUAGES, name) ? LANGUAGES[name] : undefined;
}

/** A fence that is not closed takes in the blocks after it, which would then never run. */
function fenceMistake(marker: string, lines: string[], height: number): string | undefined {
  const opening = new RegExp(`^ {0,3}${marker}${marker.charAt(0)}*[ \\t]*[^\\s\`~]`);
  const next = lines.findIndex((line) => opening.test(line));
  if (next >= 0) return `This fence is not closed before another opens, ${next + 1} lines down.`;
  return height === lines.length + 2
    ? undefined
    : `This fence is never closed. End its block with ${marker}.`;
}

/** The headings and blocks of a document, under a section of level 0 for the whole. */
export function parseDocument(source: string): { root: Section; diagnostics: Diagnostic[] } {
  const { text, tags, diagnostics } = readFrontMatter(source);
  const sourceLines = text.split('\n');
  const root: Section = { title: '', level: 0, line: 1, tags, blocks: [], sections: [] };
  const open = [root];
  // Some keyboards give a no-break space after #, which would quietly make two tests one.
  const tokens = new MarkdownIt('commonmark').parse(
    text.replace(/(?<=^ {0,3}#{1,6})\u00a0/gm, ' '),
    {},
  );
  for (const [index, { type, map, level, tag, info, content, markup }] of tokens.entries()) {
    const [first = 0, end = 0] = map ?? [];
    const report = (message: string, line = first + 1): number =>
      diagnostics.push({ line, column: 1, message });
    if (type === 'heading_open' && level === 0) {
      const words = (tokens[index + 1]?.children ?? [])
        .map((child) =>
          child.type.endsWith('break') ? ' ' : child.type === 'html_inline' ? '' : child.content,
        )
        .join('')
        .trim();
      const section: Section = {
        title: words.replace(TAGS_IN_TITLE, ''),
        level: Number(tag.slice(1)),
        line: first + 1,
        tags:
          TAGS_IN_TITLE.exec(words)?.[0]
            .trim()
            .split(/\s+/)
            .map((word) => word.slice(1)) ?? [],
        blocks: [],
        sections: [],
      };
      while ((open.at(-1) as Section).level >= section.level) open.pop();
      open.at(-1)?.sections.push(section);
      open.push(section);
    } else if (type === 'fence') {
      const lines = content === '' ? [] : content.replace(/\n$/, '').split('\n');
      const mistake = fenceMistake(markup, lines, end - first);
      const language = languageNamed(info);
      if (mistake) report(mistake);
      if (mistake || !language || content.trim() === '') continue;
      const margins = lines.map((line, at) =>
        Math.max(0, (sourceLines[first + 1 + at]?.length ?? 0) - line.length),
      );
      open.at(-1)?.blocks.push({ language, code: lines.join('\n'), line: first + 2, margins });
    } else if (
      type === 'html_block' &&
      (!content.trimStart().startsWith('<!--') || !content.includes('-->'))
    ) {
      const at = content
        .split('\n')
        .findIndex(
          (line) => /^\s*(```|~~~)/.test(line) && languageNamed(line.replace(/^\s*[`~]+/, '')),
        );
      if (at >= 0)
        report(
          'This block is part of the HTML above it, and so would not run. End that HTML, and put a blank line after it.',
          first + at + 1,
        );
    }
  }
  return { root, diagnostics };
}
