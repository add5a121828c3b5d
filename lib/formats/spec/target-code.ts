import { literal } from '../../base/text/literal';
import { nthCode } from '../../dsl/query/write-query';
import type { Fixtures } from './fixtures';
import type { Part, Target } from './tree';
import type { Windows } from './windows';

/** Where a statement happens, as the expressions that reach it. */
export interface Place {
  /** `context`, or another user's variable. */
  context: string;
  windows: Windows;
  /** The query that the statement is under. */
  query?: string;
  /** Whether a command under that query has already shown that it matches. */
  proven: boolean;
}

function selectorCode({ kind, role = '', reference }: Part, fixtures: Fixtures): string {
  const text = reference && fixtures.code(reference, kind === 'selector');
  if (kind === 'role') return `{ role: ${literal(role)}${text ? `, name: ${text}` : ''} }`;
  return kind === 'selector' ? (text as string) : `{ ${kind}: ${text} }`;
}

/** The query for parts that are given from the innermost out. */
export function partsCode(parts: Part[], place: Place, fixtures: Fixtures): string {
  let find = place.query ? `${place.query}.scope.find` : place.windows.place.$;
  let code = '';
  for (const part of parts.toReversed()) {
    code = `${find}(${selectorCode(part, fixtures)})`;
    if (part.text) code += `.filter({ text: ${fixtures.code(part.text)} })`;
    if (part.has) code += `.filter({ has: ${selectorCode(part.has, fixtures)} })`;
    if (part.index !== undefined) code += nthCode(part.index);
    find = `${code}${part.isFrame ? '.frame()' : '.find'}`;
  }
  return code;
}

export const targetCode = (target: Target, place: Place, fixtures: Fixtures): string =>
  partsCode([target, ...(target.places ?? [])], place, fixtures);
