import * as vscode from 'vscode';
import type { Project } from './project';

const hasScreen = (): boolean =>
  process.platform !== 'linux' || !!(process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY);

export const debugFlags = (): string[] => ['--inspect-brk=0', ...(hasScreen() ? ['--headed'] : [])];

/** Gives a reader of Specford's output, which attaches the debugger to each worker that waits for one. */
export function attacher(
  project: Project,
  testRun: vscode.TestRun,
  onFailure: () => void,
): (text: string) => void {
  let unread = '';
  return (text) => {
    const lines = (unread + text).split('\n');
    unread = lines.pop() ?? '';
    for (const line of lines) {
      const [, websocketAddress] =
        /^Debugger listening on (ws:\/\/127\.0\.0\.1:\S+)/.exec(line) ?? [];
      if (!websocketAddress) continue;
      const configuration = {
        type: 'node',
        request: 'attach',
        name: 'Specford',
        websocketAddress,
        cwd: project.folder,
        continueOnAttach: true,
        // Tests are compiled in memory, so their source maps are in no file that could be found ahead.
        resolveSourceMapLocations: null,
        outFiles: [],
        autoAttachChildProcesses: false,
        skipFiles: ['<node_internals>/**', '**/node_modules/**'],
      };
      const folder = vscode.workspace.getWorkspaceFolder(project.uriOf('.'));
      vscode.debug
        .startDebugging(folder, configuration, { testRun })
        .then((hasStarted) => hasStarted || onFailure(), onFailure);
    }
  };
}
