import type { Workspace } from '../base/workspace';
import type { Question } from '../dsl/questions';
import type { AgentReply, AgentRequest } from '../ipc/agent';
import type { Secrets } from '../report/secrets';
import type { EventStream } from './events';

export type Prompt = Extract<Question, { about: 'prompt' }>;

/** How the runner reaches a person, or a command's own code, while a test waits. */
export interface Answers {
  /** Gives the line that is typed at a test's prompt. Without it, a test cannot pause. */
  prompt?(prompt: Prompt): Promise<string | undefined>;
  /** The test that was at the prompt goes on. */
  resume?(): void | Promise<void>;
  /** Takes the reply of an agent's session, which is not masked, and gives the next request. */
  agentRequest?(reply: AgentReply | undefined): Promise<AgentRequest>;
  /** Answers a Lotte test's `message`. */
  message?(event: string, args: unknown[]): Promise<unknown[]>;
  /** A recording has been written. This is no event, since it has passwords, by their variables. */
  recordingSaved?(variables: Record<string, string>): void;
}

/** What the parts of one runner share. */
export interface RunnerContext {
  workspace: Workspace;
  events: EventStream;
  secrets: Secrets;
  answers: Answers;
  staysWarm: boolean;
  /** Writes a full path as the user would type it. */
  display(file: string): string;
  /** Sends each warning once. */
  warn(text: string): void;
}
