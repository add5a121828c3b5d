import type TS from 'typescript';
import { uncomment } from '../unindent';
import type { Definition } from './definition';

/** The comment that ends on the line above a node, or on its own. */
function commentAbove(ts: typeof TS, node: TS.Node): string {
  const { text } = node.getSourceFile();
  const ranges = ts.getLeadingCommentRanges(text, node.pos) ?? [];
  let [start, end] = [node.getStart(), 0];
  for (const range of ranges.toReversed()) {
    const isBlock = range.kind === ts.SyntaxKind.MultiLineCommentTrivia;
    const isAdjoining =
      text.slice(range.end, start).split('\n').length <=
      (text.startsWith('/**', range.pos) ? 3 : 2);
    if (!isAdjoining || (isBlock && end)) break;
    if (!end && /^\/\/ *(eslint|@ts-|prettier-)/.test(text.slice(range.pos, range.end))) {
      start = range.pos;
      continue;
    }
    [start, end] = [range.pos, end || range.end];
    if (isBlock) break;
  }
  return end ? uncomment(text.slice(start, end).split('\n')) : '';
}

/** The name of the variable, the property or the interface that a node is the value of. */
function ownerOf(ts: typeof TS, node: TS.Node): string | undefined {
  const { parent } = node;
  if (ts.isInterfaceDeclaration(node)) return node.name.text;
  if (ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent))
    return parent.name.getText();
  if (ts.isBinaryExpression(parent)) return /\w*$/.exec(parent.left.getText())?.[0];
  return ts.isExpression(parent) ? ownerOf(ts, parent) : undefined;
}

/** Everything with a name in a TypeScript or JavaScript file that could be a helper or a selector. */
export function definitionsInScript(file: string, source: string): Definition[] {
  const ts = require('typescript') as typeof TS;
  const root = ts.createSourceFile(file, source, ts.ScriptTarget.Latest, true);
  const found: Definition[] = [];
  const add = (
    name: TS.Node,
    commented: TS.Node,
    value: TS.Node | undefined,
    more: Partial<Definition> = {},
  ): void => {
    const signature = value && ts.isFunctionLike(value) ? value : undefined;
    found.push({
      name: ts.isStringLiteralLike(name) ? name.text : name.getText(),
      line: root.getLineAndCharacterOfPosition(name.getStart()).line + 1,
      comment: commentAbove(ts, commented),
      aliasOf:
        value &&
        (ts.isIdentifier(value)
          ? value.text
          : ts.isPropertyAccessExpression(value)
            ? value.name.text
            : undefined),
      parameters: (signature && !ts.isGetAccessor(signature) ? signature.parameters : undefined)
        ?.filter((parameter) => parameter.name.getText() !== 'this')
        .map((parameter) => ({
          name: parameter.name.getText(),
          type: parameter.type?.getText(),
          default: parameter.initializer?.getText(),
          isOptional: !!(parameter.questionToken ?? parameter.initializer) || undefined,
          written: parameter.getText().replace(/\s+/g, ' '),
        })),
      type: (signature
        ? signature.type
        : value && ts.isTypeNode(value)
          ? value
          : undefined
      )?.getText(),
      code: commented.getText(),
      ...more,
    });
  };
  const visit = (node: TS.Node): void => {
    const owner = (): string | undefined => ownerOf(ts, node.parent)?.toLowerCase();
    if (ts.isMethodDeclaration(node) || ts.isGetAccessor(node))
      add(node.name, node, node, { owner: owner() });
    else if (ts.isPropertyAssignment(node))
      add(node.name, node, node.initializer, { owner: owner() });
    else if (ts.isShorthandPropertyAssignment(node))
      add(node.name, node, node.name, { owner: owner() });
    else if (ts.isMethodSignature(node) || ts.isPropertySignature(node))
      add(node.name, node, ts.isMethodSignature(node) ? node : node.type, {
        owner: owner(),
        isDeclaration: true,
      });
    else if (ts.isFunctionDeclaration(node) && node.name) add(node.name, node, node);
    else if (ts.isVariableDeclaration(node) && ts.isIdentifier(node.name) && node.initializer)
      add(node.name, node.parent.parent, node.initializer);
    else if (
      ts.isBinaryExpression(node) &&
      node.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
      ts.isPropertyAccessExpression(node.left)
    )
      add(node.left.name, node.parent, node.right, {
        owner: /\w*$/.exec(node.left.expression.getText())?.[0].toLowerCase(),
      });
    node.forEachChild(visit);
  };
  visit(root);
  return found;
}
