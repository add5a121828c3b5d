import * as vscode from 'vscode';
import type { EventTest } from '../../../lib/public/run-events';
import type { Project } from './project';

export const childrenOf = ({
  children,
}: {
  children: vscode.TestItemCollection;
}): vscode.TestItem[] => Array.from(children, ([, item]) => item);

export const leavesOf = (item: vscode.TestItem): vscode.TestItem[] =>
  item.children.size > 0 ? childrenOf(item).flatMap(leavesOf) : [item];

/** The line that runs each item. */
export const linesOfItems = new WeakMap<vscode.TestItem, number>();

/** From the item itself out to its file. */
export const lineageOf = (item: vscode.TestItem): vscode.TestItem[] =>
  item.parent ? [item, ...lineageOf(item.parent)] : [item];

/**
 * Matches the tests of one listing or one run with the items of the Testing view, and adds those that are missing. Ids
 * last only for one command, so it goes by titles and lines. A test has one item for all its projects.
 */
export class TestTree {
  readonly found = new Set<vscode.TestItem>();
  private readonly byId = new Map<string, vscode.TestItem>();
  private readonly taken = new Set<string>();
  private readonly namesakes = new Map<vscode.TestItem, Map<string, vscode.TestItem[]>>();

  constructor(
    private readonly controller: vscode.TestController,
    private readonly project: Project,
    /** Whether it is given all the tests. */
    private readonly isListing = false,
  ) {}

  /** For a hook or a `.spec` command, which is no test, it is the item of the group around it. */
  itemFor(test: EventTest): vscode.TestItem {
    const path = test.kind === 'test' ? [...test.suites, test] : test.suites;
    return path.reduce<vscode.TestItem>(
      (parent, part, depth) =>
        this.byId.get(part.id) ?? this.take(parent, part, path[depth + 1]?.line, test.project),
      this.itemForFile(test.file),
    );
  }

  itemForFile(file: string): vscode.TestItem {
    const { items } = this.controller;
    const item =
      items.get(file) ??
      this.controller.createTestItem(file, file || 'Hooks', this.project.uriOf(file));
    if (!items.get(file)) items.add(item);
    this.found.add(item);
    return item;
  }

  /** After a listing of all the tests. */
  removeOthers(collection = this.controller.items): void {
    for (const [id, item] of Array.from(collection)) {
      if (this.found.has(item)) this.removeOthers(item.children);
      else collection.delete(id);
    }
  }

  private take(
    parent: vscode.TestItem,
    { id, title, line }: EventTest['suites'][number],
    innerLine: number | undefined,
    project = '',
  ): vscode.TestItem {
    const label = title || '(no title)';
    const namesakes = this.namesakesIn(parent, label);
    const free = namesakes.filter((item) => !this.taken.has(`${project} ${item.id}`));
    let item =
      free.find((one) => linesOfItems.get(one) === line) ??
      free.find((one) => !this.found.has(one) || !line);
    const isNew = !item;
    if (!item) {
      let copy = namesakes.length;
      while (parent.children.get(`${parent.id}/${label}/${copy}`)) copy++;
      item = this.controller.createTestItem(`${parent.id}/${label}/${copy}`, label, parent.uri);
      parent.children.add(item);
      namesakes.push(item);
    }
    const row = (line ?? 1) - 1;
    // A click in the gutter runs all that begins on that line, so a group leaves it to its first test.
    if (isNew || this.isListing)
      item.range = innerLine && innerLine === line ? undefined : new vscode.Range(row, 0, row, 0);
    // With no line of its own, as in a form's file, only its file can be run.
    if (line) linesOfItems.set(item, line);
    this.taken.add(`${project} ${item.id}`);
    this.found.add(item);
    this.byId.set(id, item);
    return item;
  }

  private namesakesIn(parent: vscode.TestItem, label: string): vscode.TestItem[] {
    let byLabel = this.namesakes.get(parent);
    if (!byLabel) {
      this.namesakes.set(parent, (byLabel = new Map()));
      for (const item of childrenOf(parent))
        if (!byLabel.get(item.label)?.push(item)) byLabel.set(item.label, [item]);
    }
    if (!byLabel.has(label)) byLabel.set(label, []);
    return byLabel.get(label) as vscode.TestItem[];
  }
}
