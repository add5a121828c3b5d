import { spawn, spawnSync, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { endingFor } from './system/ending';

const isWindows = process.platform === 'win32';

// The shell waits on a pipe from us, which closes however we end, SIGKILL included.
const WATCHER = 'read -r _ || kill -s KILL -- "-$1" 2>/dev/null';

/** A child process and all that it starts, none of which can outlive this process. */
export class ProcessTree {
  readonly child: ChildProcess;
  /** Resolves with how the child ended, such as `exit code 1` or `SIGKILL`. */
  readonly ended: Promise<string>;

  constructor(command: string, args: string[], options: SpawnOptions) {
    // On Windows, Node puts children that are not detached in a job that ends with us.
    this.child = spawn(command, args, { windowsHide: true, ...options, detached: !isWindows });
    const { pid } = this.child;
    const watcher =
      isWindows || pid === undefined
        ? undefined
        : spawn('/bin/sh', ['-c', WATCHER, 'specford-watcher', `${pid}`], {
            detached: true,
            // Whoever reads our standard error sees it close only once the watcher has done its work.
            stdio: ['pipe', 'ignore', 'inherit'],
          });
    watcher?.stdin.on('error', () => {});
    this.release = () => watcher?.stdin.end('\n');
    this.ended = new Promise((resolve) => {
      this.child.on('error', (error) => resolve(error.message));
      this.child.on('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
    });
  }

  private readonly release: () => void;
  private killed = false;

  signal(signal: NodeJS.Signals): void {
    const { pid, exitCode, signalCode, spawnfile } = this.child;
    if (pid === undefined || this.killed) return;
    const ending = endingFor({
      hasExited: (exitCode ?? signalCode) !== null,
      isNode: spawnfile === process.execPath,
    });
    try {
      if (ending === 'group') return void process.kill(-pid, signal);
      if (ending === 'taskkill')
        spawnSync('taskkill', ['/pid', `${pid}`, '/t', '/f'], { windowsHide: true });
      if (ending !== 'none') this.child.kill();
    } catch {
      // The whole group has already ended.
    }
  }

  async kill(): Promise<void> {
    this.signal('SIGKILL');
    if (!this.killed) this.release();
    this.killed = true;
    await this.ended;
  }
}
