import { literal } from '../../../base/text/literal';
import { nthCode } from '../../../dsl/query/write-query';
import type { Part, Target } from '../tree';
import type { Values } from './values';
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

function selectorCode({ kind, role = '', reference }: Part, values: Values): string {
  const text = reference && values.code(reference, kind === 'selector');
  if (kind === 'role') return `{ role: ${literal(role)}${text ? `, name: ${text}` : ''} }`;
  if (!text) return kind === 'field' ? '{ field: /^/ }' : `{ role: ${literal(kind)} }`;
  return kind === 'selector' ? text : `{ ${kind}: ${text} }`;
}

/** The query for parts that are given from the innermost out. */
export function partsCode(parts: Part[], place: Place, values: Values): string {
  let find = place.query ? `${place.query}.scope.find` : place.windows.place.$;
  let code = '';
  for (const part of parts.toReversed()) {
    code = `${find}(${selectorCode(part, values)})`;
    if (part.text) code += `.filter({ text: ${values.code(part.text)} })`;
    const { has } = part;
    // A value may be called `status` or `group`, as a role is.
    if (has?.role && !has.reference && values.has(has.role))
      code += `.filter({ text: ${values.code({ text: has.role, quoted: false, line: 1, column: 1 })} })`;
    else if (has) code += `.filter({ has: ${selectorCode(has, values)} })`;
    if (part.index !== undefined) code += nthCode(part.index);
    find = `${code}${part.isFrame ? '.frame()' : '.find'}`;
  }
  return code;
}

export const targetCode = (target: Target, place: Place, values: Values): string =>
  partsCode([target, ...(target.places ?? [])], place, values);
