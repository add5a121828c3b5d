import { existsSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import * as vscode from 'vscode';
import type { Project } from './project';

function suggestionFor(project: Project, beside: vscode.Uri | undefined): string {
  const exists = (path: string): boolean => existsSync(project.uriOf(path).fsPath);
  const folder = beside
    ? relative(project.folder, dirname(beside.fsPath))
    : ([...project.setting('paths'), 'features', 'specs', 'spec'].find(exists) ?? 'features');
  for (let copy = 1; ; copy++) {
    const path = join(folder, `recording${copy > 1 ? `-${copy}` : ''}.spec`);
    if (!exists(path)) return path;
  }
}

/** Runs `specford record`, and shows the file as it is written. */
export async function record(
  project: Project,
  beside: vscode.Uri | undefined,
  log: vscode.LogOutputChannel,
): Promise<void> {
  const value = suggestionFor(project, beside);
  const file = await vscode.window.showInputBox({
    title: 'Record a test',
    prompt: 'The .spec, .ts or .js file to write',
    value,
    valueSelection: [value.lastIndexOf('recording'), value.length - '.spec'.length],
    validateInput: (path) =>
      existsSync(project.uriOf(path).fsPath) ? 'That file is there already.' : undefined,
  });
  if (!file) return;
  const uri = project.uriOf(file);
  let isShown = false;
  const show = (): void => {
    if (isShown || !existsSync(uri.fsPath)) return;
    isShown = true;
    void vscode.window.showTextDocument(uri, { preserveFocus: true, preview: false });
  };
  const onText = (text: string): void => (log.append(text), show());
  const { code, text } = await vscode.window.withProgress(
    {
      location: vscode.ProgressLocation.Notification,
      title: 'Recording. Press Finish in the browser when you are done.',
      cancellable: true,
    },
    (_, token) => project.run(['record', `--out=${file}`], { onText }, token),
  );
  show();
  const verdict = text.trim().split('\n').at(-1) ?? '';
  if (code === 0) return void vscode.window.showInformationMessage(verdict);
  if (await vscode.window.showErrorMessage(verdict, 'Show the output')) log.show();
}
