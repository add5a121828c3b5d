import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { serialize } from 'node:v8';
import { displayPathFrom } from '../../base/files/display-path';
import { formatDuration } from '../../base/text/format-duration';
import { messageOf } from '../../base/message-of';
import { ProcessTree } from '../../base/process-tree';
import { within } from '../../base/within';
import type { Workspace } from '../../base/workspace';
import type { Job } from '../../ipc/job';
import type { Answer, Command, Notice, TestInfo, WorkerQuestion } from '../../ipc/messages';
import { Watchdog } from './watchdog';

const BEAT = 10;
const LOAD_TIMEOUT = 60_000;

/** The worker ended, or had to be ended, in the middle of a command. */
export interface Crash {
  is: 'crash';
  reason: string;
  test?: TestInfo;
  since: number;
}

/** What a worker needs of the runner at any time, whoever is listening to it. */
export interface Owner {
  answer(question: WorkerQuestion, asker: WorkerProcess): Promise<unknown>;
  keepSecret(secret: string): void;
}

export type Listener = (notice: Notice) => void;
type Ending = Extract<Notice, { is: 'loaded' | 'done' }> | Crash;

/** Why a command failed, if it did. */
export const problemIn = (ending: Ending): string | undefined =>
  ending.is === 'crash' ? ending.reason : ending.is === 'done' ? ending.problem : undefined;

/** A process that runs tests. Its watchdog is in this process, where no test can switch it off. */
export class WorkerProcess {
  /** Hears every notice, also those that come between commands. */
  listener: Listener = () => {};
  crash: Crash | undefined;
  readonly ended: Promise<unknown>;
  private readonly tree: ProcessTree;
  private readonly closed: Promise<unknown>;
  private readonly watchdog: Watchdog;
  private doing: { test?: TestInfo; file?: string; since: number } = { since: 0 };
  private isDebugged: boolean;
  private killReason: string | undefined;
  private onEnding: ((ending: Ending) => void) | undefined;

  constructor(
    readonly slot: number,
    private readonly owner: Owner,
    private readonly workspace: Workspace,
    nodeFlags: string[] = [],
  ) {
    this.isDebugged = nodeFlags.length > 0;
    this.tree = new ProcessTree(process.execPath, [...nodeFlags, join(__dirname, 'worker.js')], {
      cwd: workspace.cwd,
      env: { ...workspace.env, SPECFORD_WORKER: String(slot + 1) },
      stdio: ['ignore', 'pipe', 'pipe', 'pipe', 'ipc'],
    });
    const { child } = this.tree;
    this.ended = this.tree.ended;
    this.watchdog = new Watchdog(child.pid);
    const notices = createInterface({ input: child.stdio[3] as Readable });
    child.stdio[3]?.on('error', () => {});
    notices.on('error', () => {}).on('line', (line) => this.receive(line));
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream]
        ?.setEncoding('utf8')
        .on('data', (text: string) => this.listener({ is: 'output', stream, text }));
    }
    // Node says so even while the worker is stopped, and however the debugger came in.
    child.stderr?.on(
      'data',
      (text: string) => /^Debugger attached/m.test(text) && this.noteDebugger(),
    );
    this.closed = once(child, 'close').catch(() => {});
    const drained = once(notices, 'close').catch(() => {});
    void this.tree.ended.then(async (how) => {
      await within(500, drained);
      this.watchdog.stop();
      const { test, file, since } = this.doing;
      const reason =
        this.killReason ??
        `The process running ${file ? displayPathFrom(workspace.cwd, file) : 'this'} ended unexpectedly (${how}).`;
      this.crash = { is: 'crash', reason, test, since };
      this.onEnding?.(this.crash);
    });
  }

  load(job: Job): Promise<Ending> {
    return this.ask({ do: 'load', job });
  }

  ask(command: Command): Promise<Ending> {
    if (this.crash) return Promise.resolve({ ...this.crash, test: undefined });
    this.doing = { since: Date.now() };
    return new Promise((resolve) => {
      this.onEnding = resolve;
      this.tree.child.send(command, () => {});
    });
  }

  /** Resolves once its browser is gone too. */
  async kill(reason?: string): Promise<void> {
    this.killReason ??= reason;
    await this.tree.kill();
    await within(700, this.closed);
  }

  private noteDebugger(): void {
    this.isDebugged = true;
    this.watchdog.stop();
  }

  private watch(timeout: number, complaint: string): void {
    this.watchdog.watch(this.isDebugged ? 0 : timeout, () => void this.kill(complaint));
  }

  private async answer({
    question,
    id,
    beats,
  }: Extract<Notice, { is: 'question' }>): Promise<void> {
    const { child } = this.tree;
    const channel = child.stdio[3] as Writable;
    const beating = beats ? setInterval(() => channel.write(Buffer.alloc(4)), BEAT) : undefined;
    const answer: Answer = await this.owner.answer(question, this).then(
      (value) => ({ value }),
      (error: unknown) => ({ error: messageOf(error) }),
    );
    clearInterval(beating);
    if (id !== undefined)
      return void child.send({ do: 'answer', id, answer } satisfies Command, () => {});
    const bytes = serialize(answer);
    const length = Buffer.alloc(4);
    length.writeUInt32BE(bytes.length);
    channel.write(Buffer.concat([length, bytes]));
  }

  private receive(line: string): void {
    let notice: Notice;
    try {
      notice = JSON.parse(line) as Notice;
    } catch {
      // The last line of a worker that was killed while writing.
      return;
    }
    if (notice.is === 'question') return void this.answer(notice);
    if (notice.is === 'secret') return this.owner.keepSecret(notice.secret);
    if (notice.is === 'debugging') return this.noteDebugger();
    if (notice.is === 'loading') {
      this.doing = { file: notice.file, since: Date.now() };
      this.watch(
        LOAD_TIMEOUT,
        `${displayPathFrom(this.workspace.cwd, notice.file)} was still loading after ${formatDuration(LOAD_TIMEOUT)}.`,
      );
    } else if (notice.is === 'busy') {
      this.doing = { test: notice.test, since: Date.now() };
      const complaint = `Timeout of ${formatDuration(notice.timeout)} exceeded, and the code never gave its thread back. It may be in an endless loop.`;
      this.watch(notice.timeout, complaint);
    }
    this.listener(notice);
    if (notice.is !== 'loaded' && notice.is !== 'done') return;
    this.watchdog.stop();
    this.onEnding?.(notice);
  }
}
