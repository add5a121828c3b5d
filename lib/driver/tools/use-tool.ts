import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { tool as accessibility } from '../../page/tools/accessibility/index';
import type { tool as highlights } from '../../page/tools/highlights/index';
import type { tool as outline } from '../../page/tools/outline/index';
import type { tool as recorder } from '../../page/tools/recorder/index';
import type { tool as snapshot } from '../../page/tools/snapshot/index';
import type { tool as stillness } from '../../page/tools/stillness/index';
import { CallFailure } from '../call-failure';
import type { Frame } from '../model/frame';
import { BidiError, type Protocol } from '../protocol/bidi';
import { INSTALL, SANDBOX } from '../protocol/page-script';

interface Tools {
  accessibility: typeof accessibility;
  highlights: typeof highlights;
  outline: typeof outline;
  recorder: typeof recorder;
  snapshot: typeof snapshot;
  stillness: typeof stillness;
}

type ArgsOf<Method> = Method extends (args: infer Args, ...rest: never[]) => unknown ? Args : never;
type ValueOf<Method> = Method extends (...args: never[]) => infer Value ? Awaited<Value> : never;

/** axe-core waits on timers, which never fire in a document without scripts. */
const withTimers = (code: string): string =>
  `(function(setTimeout){${code}\n}).call(globalThis,matchMedia('(scripting: none)').matches||globalThis.specfordScriptsOff?(run,delay)=>{if(!(delay>0))Promise.resolve().then(run)}:(...args)=>setTimeout(...args));`;

const sources = new Map<keyof Tools, string>();

function sourceOf(name: keyof Tools): string {
  if (!sources.has(name)) {
    const library =
      name === 'accessibility'
        ? withTimers(readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8'))
        : '';
    sources.set(name, library + readFileSync(join(__dirname, 'page-tools', `${name}.js`), 'utf8'));
  }
  return sources.get(name) as string;
}

/** A preload script that calls a tool's method. */
export const toolAsPreload = <Name extends keyof Tools, Method extends keyof Tools[Name]>(
  name: Name,
  method: Method,
  args: ArgsOf<Tools[Name][Method]>,
): string =>
  `function(){${sourceOf(name)}\nglobalThis.specfordTools.${name}(${JSON.stringify(JSON.stringify({ method, args }))})}`;

/** For each frame, the document that each tool was last put in. It spares a question that would fail. */
const installed = new WeakMap<Frame, Partial<Record<keyof Tools, number>>>();

async function send(
  frame: Frame,
  name: keyof Tools,
  json: string,
): Promise<Protocol.Script.EvaluateResult> {
  const call = (functionDeclaration: string): Promise<Protocol.Script.EvaluateResult> =>
    frame.tab.bidi.send('script.callFunction', {
      functionDeclaration,
      arguments: [{ type: 'string', value: json }],
      target: { context: frame.id, sandbox: SANDBOX },
      awaitPromise: true,
    });
  const use = `return globalThis.specfordTools?.${name}?.(json)`;
  const isMissing = (reply: Protocol.Script.EvaluateResult): boolean =>
    reply.type === 'success' && reply.result.type === 'undefined';
  if (installed.get(frame)?.[name] === frame.documents) {
    const reply = await call(`function(json){${use}}`);
    if (!isMissing(reply)) return reply;
  }
  installed.set(frame, { ...installed.get(frame), [name]: frame.documents });
  const install = `globalThis.specfordScriptsOff=${!frame.tab.user.runsScripts};${sourceOf(name)}\n${use}`;
  const reply = await call(`function(json){if(!globalThis.specford?.run)return;${install}}`);
  return isMissing(reply) ? call(`function(json){(${INSTALL})();${install}}`) : reply;
}

/**
 * Calls a method of one of lib/page/tools, which is put in the page first if need be. Gives its
 * value and the frames that it handed over, or nothing if the page went away.
 */
export async function useTool<Name extends keyof Tools, Method extends keyof Tools[Name]>(
  frame: Frame,
  name: Name,
  method: Method,
  args: ArgsOf<Tools[Name][Method]>,
): Promise<{ value: ValueOf<Tools[Name][Method]>; frames: (Frame | undefined)[] } | undefined> {
  const reply = await send(frame, name, JSON.stringify({ method, args })).catch(
    (error: unknown) => {
      if (!(error instanceof BidiError)) throw error;
    },
  );
  if (!reply) return undefined;
  if (reply.type === 'exception')
    throw new CallFailure(`the page could not be read (${reply.exceptionDetails.text})`);
  const [answer, ...windows] =
    reply.result.type === 'array' ? (reply.result.value ?? []) : [reply.result];
  if (answer?.type !== 'string') return undefined;
  return {
    value: JSON.parse(answer.value) as ValueOf<Tools[Name][Method]>,
    frames: windows.map((window) =>
      window.type === 'window'
        ? frame.tab.user.browser.frameFor(window.value.context, frame)
        : undefined,
    ),
  };
}
