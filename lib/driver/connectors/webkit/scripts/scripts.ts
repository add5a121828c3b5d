import { BidiError, type ParamsOf } from '../../../protocol/bidi';
import type { Frame } from '../tabs/frame';
import type { CallOptions, Outcome } from './caller';
import type { CallArgument, Realm } from './realm';

type Params = ParamsOf<'script.callFunction'>;

const sandboxOf = ({ target }: Pick<Params, 'target'>): boolean =>
  'sandbox' in target && !!target.sandbox;

const exception = (text: string, callFrames: object[] = []): object => ({
  type: 'exception',
  exceptionDetails: { text, stackTrace: { callFrames } },
});

/** Changes each object in a value of BiDi's, in place. */
function walk(value: unknown, visit: (part: Record<string, unknown>) => void): void {
  if (typeof value !== 'object' || value === null) return;
  if (Array.isArray(value)) return value.forEach((item) => walk(item, visit));
  visit(value as Record<string, unknown>);
  const { type, value: inner } = value as { type?: string; value?: unknown };
  if (type !== 'node') walk(inner, visit);
}

/** Puts its place among the call's arguments in the stead of each node's id, and gives those arguments. */
async function nodesIn(args: unknown, frame: Frame, realm: Realm): Promise<CallArgument[]> {
  const numbers: number[] = [];
  const { sandbox } = frame.realms;
  walk(args, (part) => {
    if (typeof part.sharedId !== 'string') return;
    const [context, number] = part.sharedId.split('#');
    if (context !== `${frame.page.id}/${sandbox?.contextId}`)
      throw new BidiError('no such node', 'its element is of another document');
    part.sharedId = numbers.push(Number(number));
  });
  if (!sandbox || numbers.length === 0) return [];
  const own = (await Promise.all(numbers.map((number) => sandbox.objectFor(number)))) as string[];
  const objects = realm === sandbox ? own : await frame.tab.nodesOf(frame.page).inPageWorld(own);
  return objects.map((objectId) => ({ objectId }));
}

async function frameOfOwner(
  frame: Frame,
  realm: Realm,
  owner: number,
): Promise<string | undefined> {
  const { tab, page } = frame;
  if (!realm.framesOfOwners.has(owner)) {
    const element = await realm.objectFor(owner);
    const inner = element && (await tab.nodesOf(page).frameIn(element));
    if (inner) realm.framesOfOwners.set(owner, tab.frames.add(page, inner, frame).id);
  }
  return realm.framesOfOwners.get(owner);
}

/** Gives the sandbox's nodes and windows the ids that the driver knows them by. */
async function identify(value: unknown, frame: Frame, realm: Realm): Promise<void> {
  const windows: Record<string, unknown>[] = [];
  walk(value, (part) => {
    if (typeof part.sharedId === 'number')
      part.sharedId = `${frame.page.id}/${realm.contextId}#${part.sharedId}`;
    if (typeof part.owner === 'number') windows.push(part);
  });
  for (const part of windows) {
    const context = await frameOfOwner(frame, realm, part.owner as number);
    Object.assign(part, context ? { value: { context } } : { type: 'null' });
  }
}

export async function callFunction(frame: Frame, params: Params): Promise<object> {
  const realm = await frame.realm(sandboxOf(params));
  const options: CallOptions = {
    args: structuredClone(params.arguments ?? []) as CallOptions['args'],
    awaits: params.awaitPromise,
    keeps: params.resultOwnership === 'root',
  };
  const nodes = await nodesIn(options.args, frame, realm);
  // The inner function keeps the caller out of the reach of an arrow function's `this`.
  const { result, wasThrown } = await realm.call(
    `function(){return this.call(function(){return(${params.functionDeclaration}\n)}(),arguments)}`,
    [{ value: options }, ...nodes],
    { emulateUserGesture: params.userActivation },
  );
  if (wasThrown) return exception(String(result.description ?? result.value));
  const { value, thrown, address } = result.value as Outcome;
  frame.noteAddress(realm, address);
  await identify(value, frame, realm);
  await frame.tab.caughtUp();
  return thrown === undefined ? { type: 'success', result: value } : exception(thrown);
}

/** Gives only a string, which is all that the driver asks of a script. */
export async function evaluate(frame: Frame, params: ParamsOf<'script.evaluate'>): Promise<object> {
  const realm = await frame.realm(sandboxOf(params));
  const { result, wasThrown } = await realm.evaluate(params.expression);
  await frame.tab.caughtUp();
  if (!wasThrown)
    return { type: 'success', result: result.type === 'string' ? result : { type: 'undefined' } };
  const stack =
    result.objectId &&
    (await realm.call('function(e){return e.stack}', [{ objectId: result.objectId }]));
  const places = String(stack && stack.result.value).matchAll(/@(.*):(\d+):(\d+)$/gm);
  const callFrames = Array.from(places, ([, url, line, column]) => ({
    url,
    lineNumber: Number(line) - 1,
    columnNumber: Number(column) - 1,
  }));
  return exception(String(result.description ?? result.value), callFrames);
}

export async function disown(frame: Frame, { handles }: ParamsOf<'script.disown'>): Promise<void> {
  const forget = 'function(all){for(let at=0;at<all.length;at++)delete this.kept[all[at]]}';
  await frame.realms.page?.call(forget, [{ value: handles }]);
}
