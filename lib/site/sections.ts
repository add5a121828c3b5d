import { extname } from 'node:path';
import { parseDocument, sectionsUnder } from '../formats/markdown/document';
import { readFrontMatter } from '../formats/markdown/front-matter';
import { kindsOfLines } from './highlight';
import type { Section } from './model';
import { uncomment, unindent } from './unindent';

/** Comments that are for a tool. */
const DIRECTIVE =
  /^\s*(#!|\/\/\/ *<|(\/\/|\/\*|#) *(eslint|@ts-|prettier-|istanbul|c8 |coffeelint|global ))/;

export function languageOf(file: string): string {
  const extension = extname(file).slice(1).toLowerCase();
  return { litcoffee: 'coffee' }[extension] ?? extension.replace(/^[cm](?=[jt]s$)/, '');
}

/** What each line is. A line of code has its language, and a fence's marks are nothing. */
type Kinds = ({ is: 'prose' | 'nothing' } | { is: 'code'; language: string; text: string })[];

function kindsInMarkdown(source: string, lines: string[]): { kinds: Kinds; headings: number[] } {
  const kinds: Kinds = lines.map(() => ({ is: 'prose' }));
  const headings = sectionsUnder(parseDocument(source).root);
  for (const { line, code, language } of headings.flatMap(({ blocks }) => blocks)) {
    const rows = code.split('\n');
    kinds[line - 2] = kinds[line - 1 + rows.length] = { is: 'nothing' };
    for (const [at, text] of rows.entries()) kinds[line - 1 + at] = { is: 'code', language, text };
  }
  return { kinds, headings: headings.map(({ line }) => line) };
}

function kindsInScript(file: string, lines: string[]): Kinds {
  const language = languageOf(file);
  const isLiterate = file.endsWith('.litcoffee');
  const comments = isLiterate
    ? lines.map((text) => /^ {0,3}\S/.test(text))
    : kindsOfLines(lines.join('\n'), language).map((kind) => kind === 'comment');
  return lines.map((text, at) =>
    comments[at] && !DIRECTIVE.test(text)
      ? { is: 'prose' }
      : { is: 'code', language, text: isLiterate ? text.replace(/^( {4}|\t)/, '') : text },
  );
}

/** A file's lines, with only its code left: no prose, and none of the inside of a long string. */
export function codeLinesOf(file: string, source: string): string[] {
  const lines = source.split('\n');
  if (/\.md$/i.test(file))
    return kindsInMarkdown(source, lines).kinds.map((kind) =>
      kind.is === 'code' ? kind.text : '',
    );
  const code = kindsInScript(file, lines).map((kind) => (kind.is === 'code' ? kind.text : ''));
  const kinds = kindsOfLines(code.join('\n'), languageOf(file));
  return code.map((text, at) => (kinds[at] === 'string' ? '' : text));
}

/** A file as prose beside code. A section also begins at each of the `starts`, with the comment above it. */
export function sectionsOf(file: string, source: string, starts: number[]): Section[] {
  const isMarkdown = /\.md$/i.test(file);
  const lines = (isMarkdown ? readFrontMatter(source).text : source).split('\n');
  const { kinds, headings } = isMarkdown
    ? kindsInMarkdown(source, lines)
    : { kinds: kindsInScript(file, lines), headings: [] };
  const parts: { line: number; prose: string[]; code: string[]; language: string }[] = [];
  for (const [at, kind] of kinds.slice(0, lines.length).entries()) {
    let part = parts.at(-1);
    const hasCode = !!part?.code.some((text) => text.trim());
    const isBreak = hasCode && (kind.is !== 'code' || starts.includes(at + 1));
    if (!part || isBreak || headings.includes(at + 1))
      parts.push((part = { line: at + 1, prose: [], code: [], language: languageOf(file) }));
    if (kind.is === 'prose')
      part.prose.push(...(part.code.splice(0).length > 0 ? [''] : []), lines[at] as string);
    if (kind.is !== 'code') continue;
    part.code.push(kind.text);
    part.language = kind.language;
  }
  const isBare = isMarkdown || file.endsWith('.litcoffee');
  return parts
    .map(({ line, prose, code, language }) => ({
      line,
      prose: isBare
        ? unindent(prose)
        : prose
            .join('\n')
            .split(/\n\n+/)
            .map((run) => uncomment(run.split('\n')))
            .join('\n\n'),
      code: code.join('\n').replace(/^\s*\n|\s+$/g, ''),
      language,
    }))
    .filter(({ prose, code }) => prose || code);
}
