import type { PageRequest, PageResponse } from '../../page/index';
import type { Operation, OperationArgs, OperationResult } from '../../page/operations';
import { CallFailure } from '../call-failure';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { installPropertyReader } from '../page-realm/property-reader';
import { runInPageRealm } from '../page-realm/run-in-page-realm';
import { BidiError, type Protocol } from '../protocol/bidi';
import { INSTALL_AND_RUN, RUN, SANDBOX, TAKE_REMOTE_NODES } from '../protocol/page-script';
import type { Deadline } from './deadline';

/** How long the browser gets to report a navigation that the page says it has begun. */
const DEPARTURE_GRACE = 1000;

const ORPHAN_GRACE = 1000;

export interface AskOptions {
  /** How long the page should go on trying before it answers "not yet". */
  persist?: number;
  /** Ask even if the page has begun to leave. */
  evenIfLeaving?: boolean;
}

/** The page went away before it answered. */
export interface Interrupted {
  interrupted: string;
}

/** Firefox never answers some commands whose document goes while they run. */
function unlessOrphaned<T>(frame: Frame, command: Promise<T>): Promise<T> {
  const { documents } = frame;
  return new Promise((resolve, reject) => {
    let timer: NodeJS.Timeout | undefined;
    const stopListening = frame.tab.changes.listen(() => {
      if (frame.documents === documents) return;
      timer ??= setTimeout(() => {
        stopListening();
        reject(new BidiError('no such frame', 'its document was replaced'));
      }, ORPHAN_GRACE);
    });
    command.then(resolve, reject).finally(() => {
      stopListening();
      clearTimeout(timer);
    });
  });
}

/** Waits for the browser, blaming the right thing if the test's time runs out first. */
export function awaitBrowser<T>(frame: Frame, deadline: Deadline, command: Promise<T>): Promise<T> {
  const start = Date.now();
  return deadline.race(unlessOrphaned(frame, command), () => {
    // Chromium holds commands back while a navigation awaits its response.
    if (frame.pending) return `the server had not answered ${frame.pending.url}`;
    if (Date.now() - start < 700) return 'the call was still under way';
    frame.tab.user.stuck = true;
    return 'the page had stopped responding (a script may be looping)';
  });
}

function callInSandbox(
  frame: Frame,
  functionDeclaration: string,
  json = '',
  userActivation?: boolean,
): Promise<Protocol.Script.EvaluateResult> {
  return frame.tab.bidi.send('script.callFunction', {
    functionDeclaration,
    arguments: [{ type: 'string', value: json }],
    target: { context: frame.id, sandbox: SANDBOX },
    awaitPromise: true,
    userActivation,
  });
}

async function run(frame: Frame, request: PageRequest): Promise<PageResponse | Interrupted> {
  const json = JSON.stringify(request);
  const asPerson =
    frame.parent &&
    request.operation === 'aim' &&
    frame.tab.user.browser.traits.focusesOnlyUsedFrames;
  let reply = await callInSandbox(frame, RUN, json, asPerson || undefined);
  if (reply.type === 'success' && reply.result.type !== 'string') {
    reply = await callInSandbox(frame, INSTALL_AND_RUN, json, asPerson || undefined);
  }
  if (reply.type === 'exception') return { interrupted: reply.exceptionDetails.text };
  const response = JSON.parse((reply.result as Protocol.Script.StringValue).value) as object;
  if (!('needsPropertyReader' in response)) return response as PageResponse;
  await runInPageRealm(frame, installPropertyReader);
  return { interrupted: 'its custom element could not be read' };
}

/** Runs one operation in a frame's page. "Never" is thrown. */
export async function askPage<O extends Operation>(
  frame: Frame,
  deadline: Deadline,
  operation: O,
  args: OperationArgs<O>,
  { persist = 0, evenIfLeaving = false }: AskOptions = {},
): Promise<Exclude<PageResponse<OperationResult<O>>, { never: string }> | Interrupted> {
  const { tab } = frame;
  tab.assertOpen();
  const { runsScripts } = tab.user;
  const { documents } = frame;
  const wasLoaded = frame.loadingSince === undefined;
  const request: PageRequest = {
    operation,
    args,
    runsScripts,
    longestTimer: tab.user.idle.timers,
    skipsAnimations: tab.user.skipsAnimations,
    persist,
    patience: { left: deadline.waitLeft, total: deadline.patience },
    needsStayingPage: !evenIfLeaving,
  };
  const ask = (): Promise<PageResponse | Interrupted> =>
    awaitBrowser(frame, deadline, run(frame, request)).catch((error: unknown) => {
      if (error instanceof BidiError) return { interrupted: error.message };
      throw error;
    });
  const purpose = `the page's ${operation}`;
  // The watcher of a gesture stays open beside the aiming and the input.
  const response = await (operation === 'awaitGesture'
    ? ask()
    : deadline.account.during(purpose, ask));
  if ('interrupted' in response) return response;
  deadline.account.divide(purpose, response.reasons);
  if (response.departing) {
    const reported = (): boolean =>
      frame.attempts > frame.attemptsSeen || !!tab.closed || frame.gone;
    await deadline.paused('a navigation', () => tab.changes.until(reported, DEPARTURE_GRACE));
  }
  if (response.address && frame.documents === documents) frame.noteAddress(response.address);
  frame.attemptsSeen = frame.attempts;
  frame.runsScripts = response.runsScripts ?? true;
  frame.watchesValues = !!response.watchesValues;
  if (wasLoaded) frame.isUnasked = false;
  if ('never' in response) throw new CallFailure(response.never);
  return response as Exclude<PageResponse<OperationResult<O>>, { never: string }>;
}

/** The nodes or windows that the last operation handed over. */
export async function takeRemoteNodes(
  frame: Frame,
  deadline: Deadline,
): Promise<Protocol.Script.RemoteValue[]> {
  const reply = await awaitBrowser(frame, deadline, callInSandbox(frame, TAKE_REMOTE_NODES));
  return (reply.type === 'success' && reply.result.type === 'array' && reply.result.value) || [];
}

/** Events come before the answer to a later question, so asking one brings them all in. Gives the browser's time. */
export async function catchUp(tab: Tab, deadline: Deadline): Promise<number | undefined> {
  if (tab.top.pending) return undefined;
  const response = await askPage(tab.top, deadline, 'flush', {}, { evenIfLeaving: true });
  return 'done' in response ? response.done : undefined;
}
