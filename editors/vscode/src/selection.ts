import type * as vscode from 'vscode';
import { childrenOf, leavesOf, lineageOf, linesOfItems } from './test-tree';

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

/** A group is run test by test, since the line of a group in a .spec file or a document may be a test's too. */
function pathsOf(item: vscode.TestItem): string[] {
  const file = (lineageOf(item).at(-1) as vscode.TestItem).id;
  const lines = leavesOf(item).map((leaf) => linesOfItems.get(leaf));
  return item.parent && lines.every(Boolean) ? lines.map((line) => `${file}:${line}`) : [file];
}

/** The rows of a table, and the tests of a loop, all have one line. */
function grepFor(item: vscode.TestItem): string[] {
  const line = linesOfItems.get(item);
  const twins = leavesOf(lineageOf(item).at(-1) ?? item).filter(
    (other) => linesOfItems.get(other) === line,
  );
  const isShared = item.parent && item.children.size === 0 && twins.length > 1;
  return isShared ? [`--grep=/(^| )${escaped(item.label)}$/s`] : [];
}

/** The items that a request is for, and the arguments that have Specford run them. Those are none for all the tests. */
export function selectionFor(
  { include, exclude = [] }: vscode.TestRunRequest,
  controller: vscode.TestController,
): { items: vscode.TestItem[]; paths: string[]; flags: string[] } {
  const roots = [...(include ?? childrenOf({ children: controller.items }))];
  if (!include && exclude.length === 0) return { items: roots, paths: [], flags: [] };
  const isWanted = (leaf: vscode.TestItem): boolean =>
    !lineageOf(leaf).some((one) => exclude.includes(one));
  const items = roots.flatMap((root) =>
    leavesOf(root).every(isWanted) ? [root] : leavesOf(root).filter(isWanted),
  );
  const [only] = items;
  return {
    items,
    paths: [...new Set(items.flatMap(pathsOf))],
    flags: only && items.length === 1 ? grepFor(only) : [],
  };
}
