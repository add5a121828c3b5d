import { join } from 'node:path';
import { messageOf } from '../base/message-of';
import { within } from '../base/within';
import type { AgentReply, AgentRequest } from '../ipc/agent';
import { envFileFor, usualFolder } from '../runner/find-files';
import type { Runner } from '../runner/runner';
import { openLoggingRunner, type Setting } from './setting';

/** For the `afterwards` lines. A client that has closed its end waits two seconds before it sends a signal. */
const TIME_TO_END = 1200;

/** A browser with the env file's app, users and helpers, which lasts from one request to the next. */
export class LiveSession {
  readonly runner: Runner;
  /** Why it has ended, once it has. */
  ending: string | undefined;
  private readonly ended: Promise<AgentReply>;
  private readonly warnings: string[] = [];
  private isIdle = false;
  private send: (request: AgentRequest) => void = () => {};
  private receive: (reply: AgentReply | undefined) => void = () => {};
  private readonly ready: Promise<unknown>;

  constructor(setting: Setting) {
    const { cwd, config } = setting;
    // Files and the env file are found as they would be for a test saved there.
    const file = join(cwd, usualFolder(cwd), 'unsaved.spec');
    const agentRequest = (reply: AgentReply | undefined): Promise<AgentRequest> => {
      this.isIdle = true;
      this.receive(reply);
      return new Promise((resolve) => (this.send = resolve));
    };
    this.ready = new Promise((resolve) => (this.receive = resolve));
    this.runner = openLoggingRunner(
      setting,
      {
        tests: [{ envFile: envFileFor(cwd, file, config), files: [] }],
        flags: { writing: { command: 'mcp', file }, retries: 0 },
        answers: { agentRequest },
      },
      this.warnings,
    );
    this.ended = this.runner
      .run()
      .then(
        ({ results }) => results.find(({ error }) => error)?.error?.message ?? 'It was closed.',
        messageOf,
      )
      .then((ending) => {
        this.ending = ending;
        const lines = [
          'The live session has ended, and its lines are gone. The next call begins another.',
        ];
        return {
          passages: [{ lines }, { lines: ending.split('\n'), isFromPage: true }],
          hasFailed: true,
        };
      });
  }

  /** One at a time. */
  async ask(request: AgentRequest): Promise<AgentReply> {
    await Promise.race([this.ready, this.ended]);
    const replying = new Promise<AgentReply>(
      (resolve) => (this.receive = (reply) => resolve(reply as AgentReply)),
    );
    this.isIdle = false;
    this.send(request);
    const reply = await Promise.race([replying, this.ended]);
    return { ...reply, passages: [{ lines: this.warnings.splice(0) }, ...reply.passages] };
  }

  /** `patience` is how long its clean-ups may take. */
  async close(patience = TIME_TO_END): Promise<void> {
    if (this.isIdle) await within(patience, this.ask({ do: 'end' }));
    await this.runner.close();
  }
}
