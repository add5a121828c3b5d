import type { Browser } from '../../dsl/browser/browser';
import { subjectOf } from '../../dsl/calls/subject';
import type { UserHandle } from '../../dsl/calls/user-handle';
import type { Context } from '../../dsl/context';
import { Memory } from '../../dsl/memory';
import type { Surroundings } from '../../formats/spec/compilation';
import {
  Transcript,
  type TranscriptCode,
  type TranscriptEntry,
} from '../../formats/spec/transcript';
import { awaitOutsideTest, type Outcome } from '../prompt/outside-test';

const DECLARATION = /^(?:const|let) (\w+) = (.*);$/s;
const CHANGES_THE_PAST =
  'With this, the lines that have already run would mean something else, as they do once a file that they use is edited. Begin again with restart.';

const startsWith = (whole: string[], start: string[]): boolean =>
  start.every((line, at) => line === whole[at]);

/** Runs .spec lines one at a time, as the lines of one scenario, and keeps those that work. */
export class LiveLines {
  transcript: Transcript;
  /** The window that each user's next line would use. */
  readonly windows = new Map<UserHandle, Browser>();
  private code: Omit<TranscriptCode, 'declarations' | 'users'> = { cleanUps: [], lines: [] };
  private readonly declared = new Set<string>();
  private readonly scope: Record<string, unknown>;

  constructor(
    context: Context,
    file: string,
    private readonly surroundings: Surroundings,
  ) {
    const { browser, $ } = context;
    this.transcript = new Transcript(file);
    this.scope = Object.assign(Object.create(null) as object, {
      context,
      browser,
      $,
      memory: new Memory(),
    });
    this.windows.set(subjectOf(browser).tab.user, browser);
  }

  /** Gives also the users whose pages it has touched, the last to act at the end. */
  async run(entry: TranscriptEntry): Promise<Outcome & { users: UserHandle[] }> {
    const longer = this.transcript.with(entry);
    let [code, users]: [TranscriptCode | undefined, () => UserHandle[]] = [undefined, () => []];
    const outcome = await awaitOutsideTest(async (running) => {
      users = () => [...running.users, ...(running.lastUser ? [running.lastUser] : [])];
      code = longer.compile(this.surroundings);
      const added = this.addedIn(code);
      this.declare(code);
      await (this.evaluate(`async () => {\n${added.join('\n')}\n}`) as () => Promise<void>)();
    });
    if (code && !outcome.hasFailed) this.keep(longer, code);
    return { ...outcome, users: users() };
  }

  private addedIn({ cleanUps, lines }: TranscriptCode): string[] {
    const old = this.code;
    // A new clean-up goes above the earlier ones.
    if (
      !startsWith(lines, old.lines) ||
      !startsWith(cleanUps.toReversed(), old.cleanUps.toReversed())
    )
      throw new Error(CHANGES_THE_PAST);
    return [
      ...cleanUps.slice(0, cleanUps.length - old.cleanUps.length),
      ...lines.slice(old.lines.length),
    ];
  }

  private declare({ declarations, users }: TranscriptCode): void {
    for (const declaration of declarations.filter((one) => !this.declared.has(one))) {
      const [, name = '', value = ''] = DECLARATION.exec(declaration) ?? [];
      this.scope[name] = this.evaluate(value);
      this.declared.add(declaration);
    }
    // The page of a user whose first line fails is worth a look too.
    for (const { variable } of users) {
      const { browser } = this.scope[variable] as Context;
      const { user } = subjectOf(browser).tab;
      if (!this.windows.has(user)) this.windows.set(user, browser);
    }
  }

  private keep(transcript: Transcript, code: TranscriptCode): void {
    [this.transcript, this.code] = [transcript, code];
    for (const user of code.users) {
      const browser = this.evaluate(user.browser) as Browser;
      this.windows.set(subjectOf(browser).tab.user, browser);
    }
  }

  /** For code that the compiler has written, in which an agent's text is only ever a literal. */
  evaluate(code: string, more: object = {}): unknown {
    return new Function(`with (arguments[0]) with (arguments[1]) return (${code})`)(
      this.scope,
      more,
    ) as unknown;
  }
}
