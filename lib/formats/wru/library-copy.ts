import { basename } from 'node:path';
import type TS from 'typescript';

const PARTS = ['assert', 'async', 'test'];

/** Whether a path or a package's name is that of wru itself, in any of its builds. */
export const namesLibrary = (request: string): boolean =>
  /^wru(\.(min|max|dom|console|node|phantom))*(\.js)?$/i.test(
    basename(request.replace(/[?#].*/s, '')),
  );

/**
 * wru's templates hold a copy of the library, which would run the tests itself and tell nobody. That is the
 * innermost function that is called at once and defines assert, async and test. Ours takes its place, line for line.
 */
export function withoutLibrary(source: string): string {
  const defines = (text: string): boolean =>
    PARTS.every((name) => new RegExp(`\\b${name}["']?\\s*[:=]\\s*function\\b`).test(text));
  if (!defines(source)) return source;
  const ts = require('typescript') as typeof TS;
  let copy: { call: TS.CallExpression; holder: string } | undefined;
  const visit = (node: TS.Node): void => {
    if (!defines(source.slice(node.pos, node.end))) return;
    if (ts.isCallExpression(node)) {
      let callee: TS.Node = node.expression;
      if (ts.isPropertyAccessExpression(callee) && callee.name.text === 'call')
        callee = callee.expression;
      while (ts.isParenthesizedExpression(callee)) callee = callee.expression;
      const text = callee.getText();
      // The tests' own function, which may wrap the library's, goes on to call it.
      if (ts.isFunctionExpression(callee) && defines(text) && !/\.test\(\s*[[{]/.test(text))
        copy = { call: node, holder: node.arguments[0]?.getText() ?? '' };
    }
    node.forEachChild(visit);
  };
  visit(ts.createSourceFile('test.js', source, ts.ScriptTarget.Latest, true));
  if (!copy) return source;
  const { call, holder } = copy;
  const lineEnds = '\n'.repeat(call.getText().split('\n').length - holder.split('\n').length);
  return `${source.slice(0, call.getStart())}__specfordWru.library(${holder}${lineEnds})${source.slice(call.end)}`;
}

/** The same for each script in a page. */
export const pageWithoutLibrary = (html: string): string =>
  html.replace(
    /(<script\b[^>]*>)(.*?)(?=<\/script)/gis,
    (_, tag: string, script: string) => tag + withoutLibrary(script),
  );
