import { sep } from 'node:path';
import * as vscode from 'vscode';
import { startLanguageClient } from './language-client';
import { Project } from './project';
import { record } from './recording';
import { Replays } from './replays';
import { Testing } from './testing';

/** Those of npm, pnpm, Yarn and Bun. A change in one may bring Specford, or another version of it. */
const LOCKFILES = '**/{package-lock.json,pnpm-lock.yaml,yarn.lock,bun.lock}';

/** Keeps a language server and a part of the Testing view going for each project of the workspace. */
class Extension {
  private readonly log = vscode.window.createOutputChannel('Specford', { log: true });
  private readonly replays = new Replays();
  private projects: Project[] = [];
  private parts: vscode.Disposable[] = [];
  private starting = Promise.resolve();

  restart(): Promise<void> {
    return (this.starting = this.starting
      .then(() => this.start())
      .catch((error: Error) => this.log.error(error)));
  }

  /** From the Testing view or the gutter, the new test goes beside the item's file. */
  async record(item?: vscode.TestItem): Promise<void> {
    const { projects } = this;
    const near = (item?.uri ?? vscode.window.activeTextEditor?.document.uri)?.fsPath;
    const picks = projects.map((project) => ({ label: project.folder, project }));
    const project =
      projects.findLast(({ folder }) => near?.startsWith(folder + sep)) ??
      (picks.length > 1 ? await vscode.window.showQuickPick(picks) : picks[0])?.project;
    if (project) await record(project, item?.uri, this.log);
  }

  dispose(): void {
    for (const part of [...this.parts, this.replays, this.log]) part.dispose();
  }

  private async start(): Promise<void> {
    for (const part of this.parts.splice(0)) part.dispose();
    // Even the project's Specford is the folder's own code.
    const projects = (this.projects = vscode.workspace.isTrusted ? await Project.findAll() : []);
    for (const project of projects) {
      const { folder, command } = project;
      const label =
        projects.length > 1 ? `Specford: ${vscode.workspace.asRelativePath(folder)}` : 'Specford';
      const isServed = projects.some(
        (outer) => folder.startsWith(outer.folder + sep) && outer.command,
      );
      this.parts.push(new Testing(project, label, this.replays, this.log));
      if (command && !isServed) this.parts.push(startLanguageClient(project, this.log));
    }
    await vscode.commands.executeCommand('setContext', 'specford.hasProject', projects.length > 0);
  }
}

export function activate({ subscriptions }: vscode.ExtensionContext): Promise<void> {
  const extension = new Extension();
  const { workspace, commands } = vscode;
  const restart = (): Promise<void> => extension.restart();
  const lockfiles = workspace.createFileSystemWatcher(LOCKFILES);
  const onInstall = ({ path }: vscode.Uri): unknown => path.includes('/node_modules/') || restart();
  subscriptions.push(
    extension,
    lockfiles,
    lockfiles.onDidChange(onInstall),
    lockfiles.onDidCreate(onInstall),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeWorkspaceFolders(restart),
    workspace.onDidChangeConfiguration(
      (event) => event.affectsConfiguration('specford') && restart(),
    ),
    commands.registerCommand('specford.restart', restart),
    commands.registerCommand('specford.record', (item?: vscode.TestItem) => extension.record(item)),
  );
  return restart();
}
