import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ClockChange, ClockState } from '../../bridge/work';
import type * as PageClock from '../../page/clock/index';
import { CallFailure } from '../call-failure';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import type { User } from '../model/user';
import { BidiError } from '../protocol/bidi';
import { OBSERVE } from '../protocol/page-script';
import { fromRemote } from '../protocol/values';
import { asAction } from '../waiting/as-action';
import { awaitBrowser } from '../waiting/ask-page';
import { Deadline } from '../waiting/deadline';
import { waitForNavigation, waitAfterInput } from '../waiting/wait-for-navigation';
import { attempt, until } from '../waiting/until';
import { addPreloadScript } from './preload-script';

type Calls = typeof PageClock;

const START_PATIENCE = 30_000;

let source: string | undefined;

/** Preload scripts run in no promised order, so this brings the observer that it needs. */
function scriptFor<Name extends keyof Calls>(name: Name, ...args: Parameters<Calls[Name]>): string {
  source ??= readFileSync(join(__dirname, 'page-clock.js'), 'utf8');
  return `function(){(${OBSERVE})();${source};return clock.${name}(...${JSON.stringify(args)})}`;
}

/** Gives nothing for a page that has gone meanwhile, as when a timer sends it to another. */
async function runIn(frame: Frame, deadline: Deadline, script: string): Promise<unknown> {
  await waitForNavigation(frame, deadline);
  if (frame.gone || frame.tab.closed || !frame.runsScripts) return undefined;
  const running = frame.tab.bidi.send('script.callFunction', {
    functionDeclaration: script,
    target: { context: frame.id },
    awaitPromise: true,
  });
  const reply = await awaitBrowser(frame, deadline, running).catch((error: unknown) => {
    if (!(error instanceof BidiError)) throw error;
  });
  if (reply?.type === 'exception')
    throw new CallFailure(`the page did not take the clock (${reply.exceptionDetails.text})`);
  return reply?.type === 'success' ? fromRemote(reply.result) : undefined;
}

const openTabsOf = ({ tabs }: User): Tab[] => tabs.filter(({ closed }) => !closed);

async function runInEachFrame(user: User, deadline: Deadline, script: string): Promise<unknown[]> {
  const frames = openTabsOf(user).flatMap((tab) => user.browser.framesOf(tab));
  // A frame in a sandbox says that it has no timers only when it is asked.
  await Promise.all(frames.map((frame) => attempt(frame, deadline, 'readyState', {})));
  return Promise.all(frames.map((frame) => runIn(frame, deadline, script)));
}

/** The browser may be on another machine, with another time. */
const realTimeOf = (tab: Tab, deadline: Deadline): Promise<number> =>
  until(tab, deadline, () => attempt(tab.top, deadline, 'flush', {}));

function keepForNextPages(user: User, state: ClockState): Promise<void> {
  user.clock = state;
  return addPreloadScript(user, 'clock', scriptFor('follow', state));
}

/** For the option `clock`. The user's tab is still blank. */
export async function startClock(user: User, time: number): Promise<void> {
  const deadline = new Deadline({ wait: START_PATIENCE, deadline: Date.now() + START_PATIENCE });
  const state = { time, realTime: await realTimeOf(user.tabs[0] as Tab, deadline) };
  await keepForNextPages(user, state);
  await runInEachFrame(user, deadline, scriptFor('follow', state));
}

async function stateAfter(
  change: ClockChange,
  before: ClockState,
  realTime: number,
  pausePages: () => Promise<unknown[]>,
): Promise<ClockState> {
  const isPaused = before.realTime === undefined;
  const time = before.time + realTime - (before.realTime ?? realTime);
  switch (change.does) {
    case 'advance':
      return { ...before, time: before.time + change.by };
    case 'set':
      return isPaused ? { time: change.time } : { time: change.time, realTime };
    case 'resume':
      return { time, realTime };
    case 'pause':
      // Each page stops a moment later than this, and none may see its time go back.
      return { time: Math.max(time, ...(await pausePages()).map((at) => Number(at ?? time))) };
  }
}

export async function changeClock(
  tab: Tab,
  deadline: Deadline,
  change: ClockChange,
): Promise<void> {
  const { user } = tab;
  const realTime = await realTimeOf(tab, deadline);
  const before = user.clock ?? { time: realTime, realTime };
  const inPages = (script: string): Promise<unknown[]> => runInEachFrame(user, deadline, script);
  const apply = async (): Promise<void> => {
    const after = await stateAfter(change, before, realTime, () =>
      inPages(scriptFor('pause', before)),
    );
    await keepForNextPages(user, after);
    await inPages(
      change.does === 'advance'
        ? scriptFor('advance', before, change.by, after)
        : scriptFor('follow', after),
    );
    for (const { top } of openTabsOf(user)) await waitAfterInput([top], deadline, true);
  };
  const kind = change.does === 'advance' ? 'input' : 'script';
  await openTabsOf(user).reduce((work, one) => () => asAction(one, kind, work), apply)();
}
