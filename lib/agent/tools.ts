import { basename } from 'node:path';
import { displayPathFrom } from '../base/files/display-path';
import { messageOf } from '../base/message-of';
import { UsageError } from '../base/usage-error';
import type { AgentReply, Look } from '../ipc/agent';
import type { Flags } from '../ipc/job';
import { expand } from '../runner/find-files';
import { LiveSession } from './live-session';
import { Pages } from './pages';
import { fileToSave, insideProject, writeTest } from './project-files';
import { runTests, type TestChoice } from './run-tests';
import type { Setting } from './setting';

/** For the clean-ups of a session that is begun anew. */
const TIME_TO_RESTART = 30_000;

export interface ToolAnswer {
  text: string;
  hasFailed: boolean;
  picture?: string;
}

const failure = (error: unknown): AgentReply => ({
  passages: [{ lines: messageOf(error).split('\n') }],
  hasFailed: true,
});

function titleFor(file: string): string {
  const words =
    basename(file)
      .replace(/\.\w+$/, '')
      .replace(/[-_]+/g, ' ')
      .trim() || 'It works';
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** What the four tools do. Calls take turns, since they share one browser. */
export class Tools {
  private session: LiveSession | undefined;
  /** Those that have ended too, since a secret stays one. */
  private readonly sessions = new Set<LiveSession>();
  private turn: Promise<unknown> = Promise.resolve();
  /** What the last answer had no room for. */
  private rest: { pages: Pages; look?: Look } | undefined;

  constructor(private readonly setting: Setting) {}

  do({ lines, restart }: { lines?: string; restart?: boolean }): Promise<ToolAnswer> {
    // Not in turn, since the call before it may be stuck.
    const closing = restart && this.closeSession(TIME_TO_RESTART);
    return this.inTurn(async () => {
      await closing;
      if (restart && !lines?.trim())
        return { passages: [{ lines: ['The next lines begin a new test.'] }] };
      return this.ask({ do: 'lines', text: lines ?? '' });
    });
  }

  look({ more, ...look }: Omit<Look, 'from'> & { more?: boolean }): Promise<ToolAnswer> {
    return this.inTurn(async () => {
      if (!more) return this.ask({ ...look, do: 'look' });
      if (this.rest?.pages.isEmpty === false) return undefined;
      if (!this.rest?.look) throw new UsageError('The last answer was whole, so there is no more.');
      return this.ask({ ...this.rest.look, do: 'look' });
    });
  }

  save(
    { file: path, title, overwrite = false }: { file: string; title?: string; overwrite?: boolean },
    signal: AbortSignal,
  ): Promise<ToolAnswer> {
    return this.inTurn(async () => {
      const { cwd } = this.setting;
      const file = fileToSave(cwd, path, overwrite);
      if (!this.session)
        throw new UsageError('No line has worked yet, so there is nothing to save.');
      const { content, ...composed } = await this.ask({
        do: 'compose',
        file,
        title: title?.trim() || titleFor(file),
      });
      if (content === undefined) return composed;
      writeTest(file, content, overwrite);
      const run = await this.runAfresh({ paths: [file] }, signal, { retries: 0 }).catch(failure);
      const verdict = run.hasFailed ? 'Run afresh, it does NOT pass.' : 'Run afresh, it passes.';
      const lines = [`Saved ${displayPathFrom(cwd, file)}. ${verdict}`];
      if (this.mask(content) !== content)
        lines.push(
          'It holds a password as it was given. env.NAME in its place would read an environment variable.',
        );
      const listing = { lines: ['', 'The file:', ...content.trimEnd().split('\n')] };
      return { ...run, passages: [{ lines }, ...composed.passages, ...run.passages, listing] };
    });
  }

  run(choice: TestChoice, signal: AbortSignal): Promise<ToolAnswer> {
    return this.inTurn(() => {
      const { cwd } = this.setting;
      for (const path of choice.paths ?? []) {
        insideProject(cwd, path);
        insideProject(cwd, expand(cwd, path).folder);
      }
      return this.runAfresh(choice, signal);
    });
  }

  /** For when the client has gone. */
  async close(): Promise<void> {
    await Promise.all([this.closeSession(), this.turn]);
  }

  private async closeSession(patience?: number): Promise<void> {
    const { session } = this;
    this.session = undefined;
    await session?.close(patience);
  }

  private async ask(request: Parameters<LiveSession['ask']>[0]): Promise<AgentReply> {
    const session = (this.session ??= new LiveSession(this.setting));
    this.sessions.add(session);
    const reply = await session.ask(request);
    if (session.ending && this.session === session) await this.closeSession();
    return reply;
  }

  private async runAfresh(
    choice: TestChoice,
    signal: AbortSignal,
    flags?: Flags,
  ): Promise<AgentReply> {
    const run = async (hasStopped: boolean): Promise<AgentReply> => {
      const reply = await runTests(this.setting, choice, { signal, flags });
      const note =
        "The live session's app was stopped for this run and started again, so it may have lost its data.";
      return hasStopped
        ? { ...reply, passages: reply.passages.toSpliced(1, 0, { lines: [note] }) }
        : reply;
    };
    const { runner } = this.session ?? {};
    if (!runner) return run(false);
    // Some apps refuse to run twice, whatever their port.
    return runner.makingRoom(false, run).catch((error: unknown) => {
      if (signal.aborted || !messageOf(error).startsWith('config.server: ')) throw error;
      return runner.makingRoom(true, run);
    });
  }

  private mask(text: string): string {
    return [...this.sessions].reduce((masked, { runner }) => runner.mask(masked), text);
  }

  /** Where `work` gives nothing, the last answer goes on. */
  private inTurn(work: () => Promise<AgentReply | undefined>): Promise<ToolAnswer> {
    const answer = this.turn
      .then(work)
      .catch(failure)
      .then((reply) => {
        const { passages, rest: look, hasFailed = false, picture } = reply ?? {};
        if (passages)
          this.rest = { look, pages: new Pages(passages, (text) => this.mask(text), !!look) };
        return { text: this.rest?.pages.next() ?? '', hasFailed, picture };
      });
    this.turn = answer;
    return answer;
  }
}
