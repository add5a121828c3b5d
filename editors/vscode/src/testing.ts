import { sep } from 'node:path';
import * as vscode from 'vscode';
import type { RunErrorEvent, RunEvent } from '../../../lib/public/run-events';
import { attacher, debugFlags } from './debugging';
import type { Project } from './project';
import type { Replays } from './replays';
import { RunFollower } from './run-follower';
import { selectionFor } from './selection';
import { TestTree } from './test-tree';

const LOADED_FILES = '**/*.{spec,ts,mts,cts,js,mjs,cjs,coffee,litcoffee,feature.md,json}';
const LISTING_DELAY = 500;

/** One project's part of the Testing view. */
export class Testing {
  readonly controller: vscode.TestController;
  private readonly watcher: vscode.FileSystemWatcher;
  private readonly closing = new vscode.CancellationTokenSource();
  /** By the name of each of `config.projects`. */
  private readonly profiles = new Map<string, vscode.TestRunProfile[]>();
  private listing = Promise.resolve();
  /** Set from a file's change until the tests are listed again. */
  private timer: NodeJS.Timeout | undefined;

  constructor(
    readonly project: Project,
    label: string,
    private readonly replays: Replays,
    private readonly log: vscode.LogOutputChannel,
  ) {
    const controller = (this.controller = vscode.tests.createTestController(
      `specford ${project.folder}`,
      label,
    ));
    controller.refreshHandler = () => this.list();
    this.addProfiles(undefined);
    this.watcher = vscode.workspace.createFileSystemWatcher(
      new vscode.RelativePattern(project.folder, LOADED_FILES),
    );
    for (const on of [this.watcher.onDidChange, this.watcher.onDidCreate, this.watcher.onDidDelete])
      on((uri) => this.noteChange(uri));
    void this.list();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.closing.cancel();
    this.watcher.dispose();
    this.controller.dispose();
  }

  private addProfiles(name: string | undefined): vscode.TestRunProfile[] {
    return (['Run', 'Debug'] as const).map((kind) =>
      this.controller.createRunProfile(
        name ? `${kind} in ${name}` : kind,
        vscode.TestRunProfileKind[kind],
        (request, token) => this.run(request, token, kind === 'Debug', name),
        !name,
      ),
    );
  }

  /** Listing runs the project's code, so a change in the app's own files does not set it off. */
  private noteChange({ fsPath }: vscode.Uri): void {
    const given = this.project.setting('paths').map((path) => path.replace(/[*?[{].*/, ''));
    const isAmongTests = (given.length > 0 ? given : ['features', 'specs', 'spec']).some((path) =>
      fsPath.startsWith(this.project.uriOf(path).fsPath),
    );
    const parts = fsPath.slice(this.project.folder.length).split(sep);
    const isOutput = parts.some((part) => /^(node_modules|specford-results)$/.test(part));
    if (isOutput || !(isAmongTests || /^env\./.test(parts.at(-1) ?? ''))) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.list(), LISTING_DELAY);
  }

  private list(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    return (this.listing = this.listing.then(() => this.listNow()));
  }

  private async listNow(): Promise<void> {
    const { project, controller } = this;
    const { token } = this.closing;
    const events: RunEvent[] = [];
    const args = [
      '--list',
      '--reporter=events',
      ...project.setting('flags'),
      '--',
      ...project.setting('paths'),
    ];
    const { text } = await project.run(args, { onEvent: (event) => events.push(event) }, token);
    if (token.isCancellationRequested) return;
    const tree = new TestTree(controller, project, true);
    const plan = events.find((event) => event.type === 'plan');
    const error = events.find((event) => event.type === 'error');
    for (const [, item] of controller.items) item.error = undefined;
    if (!plan && !error?.message.startsWith('No tests found'))
      return this.showProblem(tree, error, text);
    for (const test of plan?.tests ?? []) tree.itemFor(test);
    tree.removeOthers();
    this.offerProjects(new Set(plan?.tests.flatMap((test) => test.project ?? [])));
  }

  /** The tests stay as they were, since a file is often saved half written. */
  private showProblem(tree: TestTree, error: RunErrorEvent | undefined, text: string): void {
    this.log.warn(`The tests of ${this.project.folder} could not be listed:\n${text}`);
    const placed = error?.mistakes.filter(({ place }) => place) ?? [];
    for (const { place, message } of placed.toReversed())
      tree.itemForFile(place?.file ?? '').error =
        `${place?.line ? `Line ${place.line}: ` : ''}${message}`;
    if (placed.length === 0) tree.itemForFile('package.json').error = text.trim();
  }

  private offerProjects(names: Set<string>): void {
    for (const [name, profiles] of this.profiles) {
      if (names.has(name)) continue;
      for (const profile of profiles) profile.dispose();
      this.profiles.delete(name);
    }
    for (const name of names)
      if (!this.profiles.has(name)) this.profiles.set(name, this.addProfiles(name));
  }

  private async run(
    request: vscode.TestRunRequest,
    token: vscode.CancellationToken,
    debugs: boolean,
    projectName: string | undefined,
  ): Promise<void> {
    const { project, controller } = this;
    const run = controller.createTestRun(request);
    const ending = new vscode.CancellationTokenSource();
    const causes = [token, run.token, this.closing.token].map((cause) =>
      cause.onCancellationRequested(() => ending.cancel()),
    );
    try {
      // A test is chosen by its line, which may have moved in a file that was saved for this very run.
      await (request.include ? this.list() : this.listing);
      const { items, paths, flags } = selectionFor(request, controller);
      if (ending.token.isCancellationRequested || (request.exclude?.length && items.length === 0))
        return;
      const folder = await this.replays.newRun();
      const follower = new RunFollower(run, new TestTree(controller, project), project, folder);
      const attach = debugs ? attacher(project, run, () => ending.cancel()) : undefined;
      const args = [
        ...[
          '--reporter=events',
          '--reporter=spec',
          '--trace=on-failure',
          `--results=${folder.path}`,
          '--no-forbid-only',
        ],
        ...(debugs ? debugFlags() : []),
        ...(projectName ? [`--project=${projectName}`] : []),
        ...project.setting('flags'),
        ...flags,
        '--',
        ...(paths.length > 0 ? paths : project.setting('paths')),
      ];
      const onText = (text: string): void => {
        run.appendOutput(text.replace(/\r?\n/g, '\r\n'));
        attach?.(text);
      };
      const onEvent = (event: RunEvent): void => follower.follow(event);
      follower.end(await project.run(args, { onEvent, onText }, ending.token), items);
      folder.noteEnd();
    } finally {
      for (const cause of causes) cause.dispose();
      run.end();
    }
  }
}
