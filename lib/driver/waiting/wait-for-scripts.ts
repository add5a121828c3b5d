import { setTimeout as delay } from 'node:timers/promises';
import { describeGivingUp, describeWork } from '../idle/describe-work';
import { claimsOf } from '../idle/place-work';
import type { TrackedRequest } from '../idle/request-tracker';
import { LONGEST_TIMER, PROMPT, REACTION } from '../idle/timings';
import type { Tab } from '../model/tab';
import { askPage } from './ask-page';
import type { Deadline } from './deadline';
import { waitForNavigation } from './wait-for-navigation';
import { surveyTab } from './survey-tab';
import { rulesFor } from './wait-for-idle';

/** Scripts that keep arriving are waited for this many times as long as one that does not. */
const WAITS_FOR_SCRIPTS = 5;

const openScriptsOf = ({ requests }: Tab): TrackedRequest[] =>
  requests.open.filter(({ kind }) => kind === 'script');

const asWork = (scripts: TrackedRequest[]): Parameters<typeof describeWork>[0] =>
  scripts.map(({ method, url, startedAt }) => ({ kind: 'request', name: method, url, startedAt }));

/** A page may poll by JSONP. Such a script comes from a timer that repeats, or from a wait that ran out. */
async function excusePolls(tab: Tab, deadline: Deadline): Promise<void> {
  const { isIgnored } = rulesFor(tab, 'look', deadline.wait);
  const scripts = openScriptsOf(tab);
  const mayPoll = scripts.some(({ url, isParsed }) => !isParsed && url.includes('?'));
  const { claims } = mayPoll ? await surveyTab(tab, deadline) : { claims: [] };
  for (const script of scripts) {
    const isPoll = claimsOf(script, claims).some(
      ({ cause }) =>
        cause.delayed - cause.longestDelay > Math.max(PROMPT, cause.longestDelay) ||
        cause.at < (tab.top.scriptsGivenUpAt ?? -Infinity),
    );
    if (isPoll || isIgnored(script.url)) tab.requests.treatAsData(script);
  }
}

/** Lets the page run the script that came last. Says whether there was one. */
async function letScriptRun({ requests, top }: Tab, deadline: Deadline): Promise<boolean> {
  const script = requests.scriptToRun;
  const age = Date.now() - (script?.endedAt ?? 0);
  if (age > LONGEST_TIMER) return false;
  if (age < REACTION) await delay(REACTION - age);
  await askPage(top, deadline, 'draw', {});
  requests.noteScriptRun(script);
  return true;
}

/** Waits for the scripts that the page is fetching, and for it to run them. */
export async function waitForScripts(tab: Tab, deadline: Deadline): Promise<void> {
  const { requests, top, user } = tab;
  if (deadline.patience === 0) return;
  await waitForNavigation(top, deadline);
  // What a page asks for as it loads has been reported by the time it answers.
  if (top.isUnasked && user.browser.traits.tellsOfRequestsAtOnce)
    await askPage(top, deadline, 'flush', {}, { evenIfLeaving: true });
  else if (top.isUnasked) await askPage(top, deadline, 'draw', {});
  const end = Date.now() + WAITS_FOR_SCRIPTS * deadline.wait;
  await deadline.paused("the page's scripts", async () => {
    while (!tab.closed) {
      if (openScriptsOf(tab).length > 0) await excusePolls(tab, deadline);
      if (openScriptsOf(tab).length === 0) {
        if ((await letScriptRun(tab, deadline)) && Date.now() < end) continue;
        return;
      }
      const { scriptToRun } = requests;
      const hasMoved = (): boolean =>
        requests.scriptToRun !== scriptToRun || openScriptsOf(tab).length === 0 || !!tab.closed;
      const moved = await deadline.race(
        tab.changes.until(hasMoved, deadline.wait),
        () => `the page was still waiting for ${describeWork(asWork(openScriptsOf(tab)))}`,
      );
      if (moved && Date.now() < end) continue;
      const scripts = openScriptsOf(tab);
      if (scripts.length > 0) tab.note = describeGivingUp(asWork(scripts), deadline.wait);
      top.scriptsGivenUpAt = Date.now();
      return scripts.forEach((script) => requests.treatAsData(script));
    }
  });
}
