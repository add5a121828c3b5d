import { literal } from '../../../base/text/literal';
import type { FilePosition, StatementOf } from '../tree';

/** A line of code, and the statement that it came from. */
export interface GeneratedLine {
  code: string;
  from?: FilePosition;
}

export const objectCode = (entries: string[]): string =>
  entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';

export const tagsCode = (tags: string[]): string[] =>
  tags.length > 0 ? [`tags: [${[...new Set(tags)].map(literal).join(', ')}]`] : [];

export const indented = (lines: GeneratedLine[], depth = 1): GeneratedLine[] =>
  lines.map((line) => ({ ...line, code: line.code && '  '.repeat(depth) + line.code }));

const awaits = (lines: GeneratedLine[]): boolean =>
  lines.some(({ code }) => /(^\s*|, )await /.test(code));

/** A call whose last argument is a function of these lines, as in `it('…', () => { … });`. */
export const withFunction = (
  opening: string,
  lines: GeneratedLine[],
  from?: FilePosition,
  parameters = '',
): GeneratedLine[] => [
  { code: `${opening}${awaits(lines) ? 'async ' : ''}(${parameters}) => {`, from },
  ...indented(lines),
  { code: '});', from },
];

export const asStep = (
  title: string,
  lines: GeneratedLine[],
  from: FilePosition,
): GeneratedLine[] =>
  withFunction(`${awaits(lines) ? 'await ' : ''}context.step(${literal(title)}, `, lines, from);

export const onlyIf = (conditions: string[], lines: GeneratedLine[]): GeneratedLine[] =>
  conditions.reduceRight(
    (inner, condition) => [{ code: `if (${condition}) {` }, ...indented(inner), { code: '}' }],
    lines,
  );

export const conditionOf = ({ projects, negated }: StatementOf<'on'>): string =>
  projects
    .map(({ text }) => `context.project ${negated ? '!==' : '==='} ${literal(text)}`)
    .join(negated ? ' && ' : ' || ');
