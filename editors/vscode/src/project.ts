import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import spawn from 'cross-spawn';
import * as vscode from 'vscode';
import type { RunEvent } from '../../../lib/public/run-events';

export interface Listeners {
  onEvent?(event: RunEvent): void;
  /** All that is printed for people. */
  onText?(text: string): void;
}

export interface Ending {
  code: number | null;
  /** The end of what was printed for people. */
  text: string;
}

function namesSpecford(manifest: string): boolean {
  try {
    const { name, dependencies, devDependencies } = JSON.parse(
      readFileSync(manifest, 'utf8').replace(/^\uFEFF/, ''),
    ) as { name?: string; dependencies?: object; devDependencies?: object };
    return name === 'specford' || 'specford' in { ...dependencies, ...devDependencies };
  } catch {
    return false;
  }
}

function eventIn(line: string): RunEvent | undefined {
  try {
    const event = JSON.parse(line) as Partial<RunEvent> | null;
    return event?.version === 1 ? (event as RunEvent) : undefined;
  } catch {
    // A package manager that starts Specford may print lines of its own.
    return undefined;
  }
}

/** A folder whose tests are run by its own Specford. */
export class Project {
  constructor(readonly folder: string) {}

  /** Each folder with a package.json that names Specford. Failing that, a workspace folder from which one can be started. */
  static async findAll(): Promise<Project[]> {
    // Some builds of the editor cannot search, and their workspace folders are still tried.
    const manifests = (await vscode.workspace
      .findFiles('**/package.json', '**/node_modules/**')
      .then(undefined, () => [])) as vscode.Uri[];
    const named = manifests
      .map(({ fsPath }) => fsPath)
      .filter(namesSpecford)
      .map(dirname);
    const others = (vscode.workspace.workspaceFolders ?? [])
      .filter(({ uri }) => !named.some((folder) => folder.startsWith(uri.fsPath)))
      .map(({ uri }) => new Project(uri.fsPath));
    return [
      ...named.sort().map((folder) => new Project(folder)),
      ...others.filter(({ command }) => command),
    ];
  }

  /** Nothing, if Specford is not installed here. */
  get command(): string[] | undefined {
    const given = this.setting('command');
    if (given.length > 0) return given;
    try {
      const manifest = createRequire(join(this.folder, 'package.json')).resolve(
        'specford/package.json',
      );
      return ['node', join(dirname(manifest), 'bin', 'specford.js')];
    } catch {
      return undefined;
    }
  }

  setting(name: 'command' | 'paths' | 'flags'): string[] {
    return vscode.workspace
      .getConfiguration('specford', vscode.Uri.file(this.folder))
      .get(name, []);
  }

  /** For a path as Specford gives it. */
  uriOf(file: string): vscode.Uri {
    return vscode.Uri.file(resolve(this.folder, file));
  }

  start(args: string[]): ChildProcessWithoutNullStreams {
    const [program, ...own] = this.command ?? [];
    if (!program)
      throw new Error(
        `Specford is not installed in ${this.folder}. Install it, or set specford.command.`,
      );
    // The editor sets this for its own processes, and an Electron app under test would obey it.
    const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
    return spawn(program, [...own, ...args], {
      cwd: this.folder,
      env,
    }) as ChildProcessWithoutNullStreams;
  }

  /** Never rejects: what kept the command from starting is the text of its ending. */
  run(
    args: string[],
    { onEvent, onText }: Listeners,
    token?: vscode.CancellationToken,
  ): Promise<Ending> {
    let text = '';
    const print = (more: string): void => {
      text = (text + more).slice(-4000);
      onText?.(more);
    };
    return new Promise<number | null>((ended, failed) => {
      const child = this.start(args);
      const cancelling = token?.onCancellationRequested(() => child.kill());
      child.stderr.setEncoding('utf8').on('data', print);
      createInterface({ input: child.stdout }).on('line', (line) => {
        const event = eventIn(line);
        if (event) onEvent?.(event);
        else print(`${line}\n`);
      });
      child.on('error', failed).on('close', (code) => (cancelling?.dispose(), ended(code)));
    }).then(
      (code) => ({ code, text }),
      (error: NodeJS.ErrnoException) => {
        const advice =
          error.code === 'ENOENT' ? ' Put Node.js on the PATH, or set specford.command.' : '';
        print(`${error.message}${advice && `.${advice}`}\n`);
        return { code: null, text };
      },
    );
  }
}
