import * as vscode from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import type { Project } from './project';

/** Starts a project's language server, for the .spec files in its folder. The folder must be trusted. */
export function startLanguageClient(
  project: Project,
  outputChannel: vscode.LogOutputChannel,
): vscode.Disposable {
  const uri = vscode.Uri.file(project.folder);
  const client = new LanguageClient(
    'specford',
    'Specford',
    async () => project.start(['lsp', '--stdio']),
    {
      documentSelector: [
        { language: 'specford', pattern: { baseUri: uri.toString(), pattern: '**/*' } },
      ],
      workspaceFolder: { uri, name: 'Specford', index: 0 },
      initializationOptions: { trusted: vscode.workspace.isTrusted },
      outputChannel,
    },
  );
  // The client has told the user why.
  client.start().catch(() => {});
  return { dispose: () => void client.dispose().catch(() => {}) };
}
