import { loadCoffeeScript } from '../../loader/coffeescript';
import { uncomment, unindent } from '../unindent';
import type { Definition } from './definition';

/** As much of the compiler's syntax tree as is used. */
interface Node {
  type?: string;
  name?: string;
  value?: Node | string;
  loc: Record<'start' | 'end', { line: number; column: number }>;
  key?: Node;
  left?: Node;
  right?: Node;
  object?: Node;
  property?: Node;
  argument?: Node;
  params?: Node[];
}

function commentAbove(lines: string[], line: number, isLiterate: boolean): string {
  const above = lines.slice(0, line - 1);
  const isFence = (text: string): boolean => /^\s*###\*?\s*$/.test(text);
  const last = above.at(-1) ?? '';
  const start = isFence(last)
    ? above.slice(0, -1).findLastIndex((text) => /^\s*###/.test(text))
    : above.findLastIndex((text) => !/^\s*#(?!!)/.test(text)) + 1;
  if (start < above.length || !isLiterate) return uncomment(above.slice(Math.max(0, start)));
  return unindent(above.slice(above.findLastIndex((text) => /^( {4}|\t)\s*\S/.test(text)) + 1));
}

/** Everything with a name in a CoffeeScript file that could be a helper or a selector. */
export function definitionsInCoffee(file: string, source: string): Definition[] {
  const literate = file.endsWith('.litcoffee');
  const lines = source.split('\n');
  const textOf = ({ loc: { start, end } }: Node): string =>
    lines
      .slice(start.line - 1, end.line)
      .map((text, at, all) =>
        text.slice(at === 0 ? start.column : 0, at === all.length - 1 ? end.column : undefined),
      )
      .join('\n');
  const nameOf = (node: Node | undefined): string | undefined =>
    node &&
    (node.name ??
      (typeof node.value === 'string' ? node.value : nameOf(node.property ?? node.argument)));
  const found: Definition[] = [];
  const visit = (node: Node, owner: string | undefined): void => {
    const isNaming = node.type === 'ObjectProperty' || node.type === 'AssignmentExpression';
    const name = isNaming ? nameOf(node.key ?? node.left) : undefined;
    const value = (node.right ?? node.value) as Node;
    if (name) {
      const { line } = node.loc.start;
      found.push({
        name,
        owner: (node.key ? owner : nameOf(node.left?.object))?.toLowerCase(),
        aliasOf: /^(Identifier|MemberExpression)$/.test(value.type ?? '')
          ? nameOf(value)
          : undefined,
        line,
        // In `helpers = a: 1` the comment is about all of them.
        comment: found.at(-1)?.line === line ? '' : commentAbove(lines, line, literate),
        parameters: value.params?.map((parameter) => ({
          name: nameOf(parameter.left ?? parameter) ?? textOf(parameter.left ?? parameter),
          default: parameter.right && textOf(parameter.right),
          isOptional: !!parameter.right || undefined,
          written: textOf(parameter),
        })),
        code: textOf(node),
      });
    }
    for (const [key, child] of Object.entries(node))
      for (const one of [child].flat() as unknown[])
        if (key !== 'loc' && typeof one === 'object' && one)
          visit(one as Node, name ?? (node.params ? undefined : owner));
  };
  visit(loadCoffeeScript().compile(source, { ast: true, literate }) as unknown as Node, undefined);
  return found;
}
