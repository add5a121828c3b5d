import { messageOf } from '../../base/message-of';
import { countOf } from '../../base/text/count-of';
import { namesPassword } from '../../base/text/names-password';
import { guessOrList } from '../../base/text/nearest';
import { shorten } from '../../base/text/shorten';
import type { Browser } from '../../dsl/browser/browser';
import { relayConsole } from '../../dsl/calls/page-console';
import { subjectOf } from '../../dsl/calls/subject';
import type { UserHandle } from '../../dsl/calls/user-handle';
import type { Context } from '../../dsl/context';
import { host } from '../../dsl/host';
import type { Query } from '../../dsl/query/query';
import type { Surroundings } from '../../formats/spec/compilation';
import { isCallable } from '../../formats/spec/helpers';
import { SpecLines } from '../../formats/spec/spec-lines';
import { parseEntries, type TranscriptEntry } from '../../formats/spec/transcript';
import type { Statement } from '../../formats/spec/tree';
import { surroundingsOf } from '../../formats/surroundings';
import type { AgentReply, AgentRequest, Look, Passage } from '../../ipc/agent';
import type { Modules } from '../../loader/modules';
import { ask } from '../ask';
import { outsideTest } from '../prompt/outside-test';
import { compose } from './compose';
import { LiveLines } from './live-lines';
import { PageView, type PageLines } from './page-view';

/** The user whose lines are under no `as`. */
export const MAIN_USER = 'main';

const said = (...lines: string[]): Passage => ({ lines });

/** A line that never reached its field cannot have learnt from the page that it holds a password. */
function keepPasswordOf(statement: Statement): void {
  const { value } =
    statement.type === 'command' && 'value' in statement.command ? statement.command : {};
  const lead = value && statement.source.slice(0, value.column - statement.column);
  if (value?.quoted && namesPassword(lead ?? '')) host.keepSecret(value.text);
}

/** What the env file offers, which an agent could not tell from a page. */
function introduction(): Passage[] {
  const helpers = Object.entries(Object.getOwnPropertyDescriptors(host.helpers))
    .filter(([, { value }]) => isCallable(value))
    .map(([name]) => name);
  const users = Object.keys(host.settings.users ?? {});
  return [
    ...(users.length > 0
      ? [said(`Users who are signed in already, for "as name:": ${users.join(', ')}`)]
      : []),
    ...(helpers.length > 0 ? [said(`Helpers, for "do name": ${helpers.join(', ')}`)] : []),
  ];
}

/** The live session of `specford mcp`, on the test thread. */
class AgentSession {
  private readonly live: LiveLines;
  private readonly views = new Map<UserHandle, PageView>();
  private lastUser: UserHandle;
  private isIntroduced = false;

  constructor(
    context: Context,
    private readonly file: string,
    private readonly surroundings: Surroundings,
  ) {
    this.live = new LiveLines(context, file, surroundings);
    this.lastUser = subjectOf(context.browser).tab.user;
  }

  async answer(request: Exclude<AgentRequest, { do: 'end' }>): Promise<AgentReply> {
    if (request.do === 'compose') return this.compose(request.file, request.title);
    const reply = await (request.do === 'look' ? this.look(request) : this.run(request.text));
    if (!this.isIntroduced) reply.passages.unshift(...introduction());
    this.isIntroduced = true;
    return reply;
  }

  private async run(text: string): Promise<AgentReply> {
    let entries: TranscriptEntry[];
    try {
      entries = parseEntries(text);
    } catch (error) {
      throw new Error(`Nothing was run.\n${messageOf(error)}`, { cause: error });
    }
    if (entries.length === 0) throw new Error('There is no line to run.');
    const results: string[] = [];
    const touched = new Set<UserHandle>();
    let failure: Passage[] = [];
    for (const [index, entry] of entries.entries()) {
      const { hasFailed, output, users } = await this.live.run(entry);
      const shown = shorten(entry.statement.source, 200);
      for (const user of users) touched.add((this.lastUser = user));
      results.push(`${hasFailed ? 'FAILED' : 'ok'}: ${shown}`);
      if (!hasFailed) continue;
      keepPasswordOf(entry.statement);
      const left = entries.length - index - 1;
      failure = [
        { lines: output.trim().split('\n'), isFromPage: true },
        said(
          `That line is not kept${left > 0 ? `, and the ${countOf(left, 'line')} after it did not run` : ''}.`,
        ),
      ];
      break;
    }
    const pages = [...touched]
      .filter((user) => this.live.windows.has(user))
      .map((user) => this.tell(user, (view, browser) => view.changes(browser)));
    return {
      passages: [said(...results), ...failure, ...pages.flatMap(({ passages }) => passages)],
      hasFailed: failure.length > 0,
      rest: pages.findLast(({ rest }) => rest)?.rest,
    };
  }

  private async look({ part, user: name, picture, from = 0 }: Look): Promise<AgentReply> {
    const user = name ? this.userNamed(name) : this.lastUser;
    const opening = user.id === undefined ? await this.openApp(user) : undefined;
    if (opening?.hasFailed || (opening && !part && !picture)) return opening;
    let image: Buffer | undefined;
    const reply = this.tell(user, (view, browser) => {
      const query = part ? this.find(part, browser) : undefined;
      const lines = view.content(browser, query, from);
      if (picture) image = (query ?? browser).screenshot();
      return lines;
    });
    return {
      ...reply,
      passages: [...(opening?.passages.slice(0, 1) ?? []), ...reply.passages],
      rest: reply.rest && { ...reply.rest, part },
      picture: image?.toString('base64'),
    };
  }

  /** The visit is a line like any other, and so is kept. */
  private openApp({ name, isExtra }: UserHandle): Promise<AgentReply> {
    if (isExtra || !host.settings.baseUrl)
      throw new Error(`${isExtra ? name : 'This session'} has no page yet. Do a visit line first.`);
    return this.run('visit /:');
  }

  private userNamed(name: string): UserHandle {
    const users = [...this.live.windows.keys()];
    const user = users.findLast((one) => one.name.toLowerCase() === name.toLowerCase());
    if (user) return user;
    const advice = guessOrList(
      name,
      users.map((one) => one.name),
    );
    throw new Error(
      `This session has no user "${name}".${advice} A new one begins with a line under "as ${name}:".`,
    );
  }

  private find(part: string, browser: Browser): Query {
    const code = new SpecLines(this.file, this.surroundings).toQuery(part.trim(), { name: '' });
    return code ? (this.live.evaluate(code, { $: browser.$ }) as Query) : browser.$(part);
  }

  private tell(
    user: UserHandle,
    read: (view: PageView, browser: Browser) => PageLines,
  ): AgentReply {
    const view = this.views.get(user) ?? new PageView();
    this.views.set(user, view);
    let page: PageLines | undefined;
    const { output, hasFailed } = outsideTest(() => {
      page = read(view, this.live.windows.get(user) as Browser);
      return '';
    });
    const whose = user.isExtra
      ? `${user.name}'s page, for lines under "as ${user.name}:"`
      : `${MAIN_USER}'s page`;
    return {
      passages: [
        ...(this.live.windows.size > 1 ? [said(whose)] : []),
        { lines: page?.lines ?? output.trim().split('\n'), isFromPage: true },
      ],
      hasFailed,
      rest: page?.next === undefined ? undefined : { user: user.name, from: page.next },
    };
  }

  private compose(file: string, title: string): AgentReply {
    const { transcript } = this.live;
    if (transcript.entries.length === 0)
      throw new Error('No line has worked yet, so there is nothing to save.');
    const { content, asserts } = compose(transcript, file, title, this.surroundings);
    const doubt = "It has no observation, such as text 'Saved' exists, so it proves little.";
    return { content, passages: asserts ? [] : [said(doubt)] };
  }
}

export async function serveAgent(context: Context, file: string, modules: Modules): Promise<void> {
  const session = new AgentSession(context, file, surroundingsOf(file, modules));
  for (let reply: AgentReply | undefined; ;) {
    const request = (await ask({ about: 'agentRequest', reply })) as AgentRequest;
    if (request.do === 'end') return;
    reply = await session.answer(request).catch((error: unknown) => ({
      passages: [said(...messageOf(error).split('\n'))],
      hasFailed: true,
    }));
    // The runner has to know each secret before it gets a reply that holds one.
    relayConsole(undefined);
  }
}
