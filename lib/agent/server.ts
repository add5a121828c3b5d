import {
  fromJsonSchema,
  McpServer,
  type CallToolResult,
  type ServerContext,
} from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { messageOf } from '../base/message-of';
import type { Setting } from './setting';
import { Tools, type ToolAnswer } from './tools';

/** A client that asks for progress gives up on a call only when it hears nothing. */
const PROGRESS_INTERVAL = 5000;

const DO = `Runs Specford .spec lines in a live browser on the project's app, up to the first failure. Gives each result and what changed on the page. Lines that work are kept for save. Lines wait by themselves. Text goes in single quotes.
visit /path:
click button 'Save'
fill field 'Email' 'a@b.c' (or env.NAME, for a password)
select field 'Country' 'Peru'
check field 'Agree'
press key 'Enter'
text '3 items left' exists (or doesNotExist)
after url contains '/done' (after: keep looking)
field 'Email' hasValue 'a@b.c'
3 rows exist
click link 'Edit' in the row with 'Milk'
as bob: (the lines indented under it are another user's)
do helperName 'value'
An element is a line of the outline, up to its = or (.`;

const text = (description: string) => ({ type: 'string', description }) as const;
const flag = (description: string) => ({ type: 'boolean', description }) as const;

const input = <Args>(
  properties: Record<keyof Args, object>,
  required: (keyof Args & string)[] = [],
) => fromJsonSchema<Args>({ type: 'object', properties, required, additionalProperties: false });

async function answer(
  { mcpReq }: ServerContext,
  answering: Promise<ToolAnswer>,
): Promise<CallToolResult> {
  const progressToken = mcpReq._meta?.progressToken;
  let progress = 0;
  const beating = setInterval(() => {
    if (progressToken === undefined) return;
    const params = { progressToken, progress: ++progress };
    mcpReq.notify({ method: 'notifications/progress', params }).catch(() => {});
  }, PROGRESS_INTERVAL);
  const { text, picture, hasFailed } = await answering.finally(() => clearInterval(beating));
  const image = picture ? [{ type: 'image', data: picture, mimeType: 'image/png' } as const] : [];
  return { content: [{ type: 'text', text }, ...image], isError: hasFailed };
}

type ArgsOf<Name extends 'do' | 'look' | 'save' | 'run'> = Parameters<Tools[Name]>[0];

function serverFor(tools: Tools, version: string, leaving: AbortSignal): McpServer {
  const server = new McpServer({ name: 'specford', version });
  const signalOf = ({ mcpReq }: ServerContext): AbortSignal =>
    AbortSignal.any([mcpReq.signal, leaving]);
  server.registerTool(
    'do',
    {
      description: DO,
      inputSchema: input<ArgsOf<'do'>>({
        lines: text('One statement a line'),
        restart: flag('First drop the kept lines, and start the app and the browser anew'),
      }),
    },
    (args, context) => answer(context, tools.do(args)),
  );
  server.registerTool(
    'look',
    {
      description:
        'Gives the outline of the live page: its controls and its text, each as a selector for do. Opens the app if no page is open.',
      inputSchema: input<ArgsOf<'look'>>({
        part: text('Only this element, as in: the dialog'),
        user: text('Default: the last to act'),
        picture: flag('Add a screenshot'),
        more: flag('The rest of the last answer, of any tool'),
      }),
    },
    (args, context) => answer(context, tools.look(args)),
  );
  server.registerTool(
    'save',
    {
      description:
        'Writes the kept lines as one test, runs that file afresh, and says whether it passes.',
      inputSchema: input<ArgsOf<'save'>>(
        {
          file: text('A .spec or .ts file in the project, as in features/cart.spec'),
          title: text("The test's title"),
          overwrite: flag('Replace the file if it is there'),
        },
        ['file'],
      ),
    },
    (args, context) => answer(context, tools.save(args, signalOf(context))),
  );
  server.registerTool(
    'run',
    {
      description: "Runs the project's tests, and gives the failures with their evidence.",
      inputSchema: input<ArgsOf<'run'>>({
        paths: {
          type: 'array',
          items: { type: 'string' },
          description: 'Files, folders or file:line. Default: all',
        },
        grep: text('Only tests with this in their title'),
      }),
    },
    (args, context) => answer(context, tools.run(args, signalOf(context))),
  );
  return server;
}

/** Speaks MCP on standard input and output until `leaving` is aborted, and then ends all that it has started. */
export async function serveAgent(
  setting: Setting,
  version: string,
  leaving: AbortSignal,
): Promise<void> {
  const tools = new Tools(setting);
  const connection = serveStdio(() => serverFor(tools, version, leaving), {
    onerror: (error) => setting.log(`${messageOf(error)}\n`),
  });
  if (!leaving.aborted) await new Promise((resolve) => leaving.addEventListener('abort', resolve));
  await connection.close();
  await tools.close();
}
