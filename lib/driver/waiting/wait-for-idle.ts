import { setTimeout as delay } from 'node:timers/promises';
import { within } from '../../base/within';
import { explain, explains } from '../explain';
import { animationsToFinish } from '../idle/animations-to-finish';
import { awaitedWork, type PlacedWork, type Purpose, type Rules } from '../idle/awaited-work';
import { describeGivingUp, describeWork, nameOf } from '../idle/describe-work';
import { withNoOtherTab } from '../idle/place-work';
import { ANSWER_PATIENCE, RECHECK_INTERVAL, REPORT_LAG } from '../idle/timings';
import type { Tab } from '../model/tab';
import { toExpression } from '../network/routes';
import { askPage, catchUp } from './ask-page';
import type { Deadline } from './deadline';
import { waitForNavigation } from './wait-for-navigation';
import { surveyAcrossFrame, surveyTab, type TabSurvey } from './survey-tab';

export interface IdleWait {
  purpose: Purpose;
  /** When it runs out. Default: after the call's wait. */
  end?: number;
  /** Says that a tab need not be waited for after all. */
  isExcused?(tab: Tab): Promise<boolean>;
}

export interface IdleOutcome {
  /** Whether there was anything to wait for. */
  hasWaited: boolean;
  /** The last request that was waited for, if it has had its answer. */
  answered?: string;
  /** What the step should say, if the wait ran out. */
  note?: string;
}

export function rulesFor({ user, actions }: Tab, purpose: Purpose, wait: number): Rules {
  const ignored = user.idle.ignore.map(toExpression);
  return {
    purpose,
    wait,
    longestTimer: user.idle.timers,
    isIgnored: (url) => ignored.some((expression) => expression.test(url)),
    actions: actions.starts,
    countsSince: actions.countsSince,
  };
}

/** One wait for one tab. */
class TabWait {
  private awaited: PlacedWork[] = [];
  /** The same, as of the last time that there was any. */
  private last: PlacedWork[] = [];

  constructor(
    private readonly tab: Tab,
    private readonly deadline: Deadline,
    private readonly purpose: Purpose,
    private end: number,
    private readonly outcome: IdleOutcome,
  ) {}

  async run(): Promise<void> {
    const start = Date.now();
    await this.untilIdle();
    if (this.last.length > 0)
      explain(
        `Waited ${Date.now() - start} ms to ${this.purpose}, last for ${describeWork(this.last)}.`,
      );
  }

  private async untilIdle(): Promise<void> {
    const { tab, deadline, purpose } = this;
    // A page that has been idle since the last action needs no frame to show that it still is.
    let needsFrame = purpose === 'look' && !tab.actions.isKnownIdle;
    while (!tab.closed) {
      await this.waitForNavigation();
      const { attempts } = tab.top;
      const draws = needsFrame && this.awaited.length === 0;
      const survey = await this.survey(() =>
        draws ? surveyAcrossFrame(tab, deadline) : surveyTab(tab, deadline, explains),
      );
      if (!survey) return;
      this.judge(survey);
      const hasLeft = tab.top.attempts > attempts;
      if (this.awaited.length === 0 && !hasLeft) {
        if (needsFrame && !draws) continue;
        if (!(await this.followRefresh(survey))) return tab.actions.noteIdle(purpose);
      }
      this.outcome.hasWaited = true;
      needsFrame = purpose === 'look';
      if (Date.now() >= this.end) return this.giveUp();
      await this.race(this.finishAnimations(survey) ?? delay(RECHECK_INTERVAL));
    }
  }

  private finishAnimations({ work }: TabSurvey): Promise<unknown> | undefined {
    const { top, user } = this.tab;
    const ids = user.skipsAnimations ? animationsToFinish(this.awaited, work) : undefined;
    return ids && askPage(top, this.deadline, 'finishAnimations', ids);
  }

  private race<T>(promise: Promise<T>): Promise<T> {
    return this.deadline.race(
      promise,
      () => `the page was still waiting for ${describeWork(this.awaited) || 'its next page'}`,
    );
  }

  /** As with an action, a slow page is not taken from the wait. A user who is leaving needs no page. */
  private async waitForNavigation(): Promise<void> {
    if (this.purpose === 'leave') return;
    const before = Date.now();
    await waitForNavigation(this.tab.top, this.deadline);
    this.end += Date.now() - before;
  }

  /** A page whose script is looping can still be left. */
  private survey(ask: () => Promise<TabSurvey>): Promise<TabSurvey | undefined> {
    if (this.purpose !== 'leave') return ask();
    return within(Math.max(this.end - Date.now(), ANSWER_PATIENCE), ask());
  }

  private judge({ work }: TabSurvey): void {
    const rules = rulesFor(this.tab, this.purpose, this.deadline.wait);
    const now = Date.now();
    const isAlone = this.tab.user.tabs.every((tab) => tab === this.tab || tab.closed);
    const awaited = awaitedWork(isAlone ? withNoOtherTab(work, now) : work, rules, now);
    const answered = this.awaited.findLast(
      ({ kind, url }) => kind === 'request' && !awaited.some((one) => one.url === url),
    );
    if (answered) this.outcome.answered = nameOf(answered);
    this.awaited = awaited;
    if (awaited.length > 0) this.last = awaited;
  }

  /** Waits for a refresh that is due within the wait, and says whether it came. */
  private async followRefresh({ refreshIn }: TabSurvey): Promise<boolean> {
    const { changes, top } = this.tab;
    const { attempts } = top;
    const left = this.end - Date.now();
    if (refreshIn === null || refreshIn >= left || this.purpose === 'leave') return false;
    return this.race(changes.until(() => top.attempts > attempts || this.tab.closed, left));
  }

  private async giveUp(): Promise<void> {
    const { tab, deadline } = this;
    const withStacks = await this.survey(() => surveyTab(tab, deadline, true));
    if (withStacks) this.judge(withStacks);
    if (this.last.length > 0) this.outcome.note = describeGivingUp(this.last, deadline.wait);
    tab.actions.giveUp();
  }
}

function needsAsking({ actions, top, user }: Tab, purpose: Purpose): boolean {
  if (purpose === 'look') return true;
  if (purpose === 'ask server') return top.documents > 0 || !actions.hasBeenIdleFor(purpose);
  return !user.stuck && !actions.hasBeenIdleFor(purpose) && actions.hasActedSince(top.committedAt);
}

/** Waits for `tab`, and first for each other tab whose input may have an effect on it. */
export async function waitForIdle(
  tab: Tab,
  deadline: Deadline,
  { purpose, end = Date.now() + deadline.wait, isExcused }: IdleWait,
): Promise<IdleOutcome> {
  const outcome: IdleOutcome = { hasWaited: false };
  const others = tab.user.browser.tabs.filter(
    (other) => other !== tab && !other.user.stuck && other.actions.holdsUpOthers(purpose),
  );
  await deadline.paused('an idle page', async () => {
    for (const one of [...others, tab]) {
      try {
        if (one.closed || !needsAsking(one, purpose) || (await isExcused?.(one))) continue;
        await new TabWait(one, deadline, purpose, end, outcome).run();
      } catch (error) {
        // A popup that signs a user in closes itself when it has its answer.
        if (one === tab || !one.closed) throw error;
      }
    }
  });
  tab.note = outcome.note ?? tab.note;
  return outcome;
}

/** Brings in the requests that the page has made so far. Gives the browser's time. */
export async function hearRequests(tab: Tab, deadline: Deadline): Promise<number | undefined> {
  const { user, actions, top } = tab;
  if (!user.browser.traits.tellsOfRequestsAtOnce && !actions.isKnownIdle && !top.pending) {
    await askPage(top, deadline, 'draw', {});
    await delay(REPORT_LAG);
  }
  return catchUp(tab, deadline);
}
