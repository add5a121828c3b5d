import { setTimeout as delay } from 'node:timers/promises';
import { within } from '../../base/within';
import type { WorkQuestion } from '../../bridge/work';
import type { PlacedWork } from '../idle/awaited-work';
import {
  placeReport,
  unknownWork,
  withWorkersObserved,
  workOfRequests,
  type Place,
  type PlacedReport,
} from '../idle/place-work';
import { ANSWER_PATIENCE, CLAIM_SLACK, REDIRECT_LAG, REPORT_LAG } from '../idle/timings';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { readBody } from '../network/bodies';
import { OBSERVE } from '../protocol/page-script';
import { askPage } from './ask-page';
import type { Deadline } from './deadline';
import { surveyWorkers } from './survey-workers';

export interface TabSurvey extends PlacedReport {
  /** In how many milliseconds the page will go to another by a refresh, if it will. */
  refreshIn: number | null;
}

const joined = (reports: PlacedReport[]): PlacedReport => ({
  work: reports.flatMap(({ work }) => work),
  claims: reports.flatMap(({ claims }) => claims),
});

const placeOf = ({ committedAt, parent }: Frame): Place => ({
  documentAt: committedAt,
  realm: parent ? 'frame' : 'page',
});

/** Stands for whatever a frame has open, while it cannot say. */
const unseenIn = (frame: Frame, name: string, startedAt: number): PlacedWork =>
  unknownWork({ kind: 'message', name, startedAt }, placeOf(frame));

/** For a document that was there before any script of ours. What it has begun so far stays unseen. */
async function observeLate(frame: Frame): Promise<void> {
  if (frame.observedLateAt !== undefined) return;
  frame.observedLateAt = Date.now();
  const call = { functionDeclaration: OBSERVE, target: { context: frame.id }, awaitPromise: false };
  await frame.tab.bidi.send('script.callFunction', call).catch(() => {});
}

async function surveyFrame(
  frame: Frame,
  deadline: Deadline,
  question: WorkQuestion & { draws: boolean },
): Promise<TabSurvey> {
  const nothing: TabSurvey = { work: [], claims: [], refreshIn: null };
  const unanswered = (name: string): TabSurvey =>
    frame.gone ? nothing : { ...nothing, work: [unseenIn(frame, name, Date.now())] };
  // A frame that is navigating does not answer. Its request stands for it, if it makes one.
  const { pending } = frame;
  if (pending && (pending.hasRequest || !frame.parent)) return nothing;
  if (pending) return { ...nothing, work: [unseenIn(frame, 'a navigation', pending.since)] };
  const { documents } = frame;
  const asking = askPage(frame, deadline, 'survey', {
    ...question,
    refresh: frame.response?.refresh,
  });
  const response = await (frame.parent ? within(ANSWER_PATIENCE, asking) : asking);
  if (!response) return unanswered('a question to a busy frame');
  const isLeaving =
    frame.documents !== documents || ('departing' in response && response.departing);
  if (isLeaving) return unanswered('a navigation');
  if (!('done' in response)) return nothing;
  const { reports, refreshIn } = response.done;
  const now = Date.now();
  if (!reports) await observeLate(frame);
  const place = placeOf(frame);
  const latest = reports?.at(-1)?.now ?? 0;
  const placed = joined(
    (reports ?? []).map((one) => placeReport(one, now - latest + one.now, place)),
  );
  if (frame.observedLateAt !== undefined && frame.url !== 'about:blank')
    placed.work.push(unseenIn(frame, 'a page that began unobserved', frame.observedLateAt));
  return { ...placed, refreshIn };
}

async function withWorkers(
  tab: Tab,
  pages: PlacedReport,
  question: WorkQuestion,
): Promise<PlacedReport> {
  const workersIn = ({ work }: PlacedReport): number =>
    work.filter(({ kind }) => kind === 'worker').length;
  if (workersIn(pages) === 0) return pages;
  const askedAt = Date.now();
  const answers = await surveyWorkers(tab, question);
  const reports = answers.filter((answer) => answer !== 'busy');
  const place: Place = { ...placeOf(tab.top), realm: 'worker' };
  const all = joined([pages, ...reports.map((report) => placeReport(report, Date.now(), place))]);
  // What a worker that is still computing has said so far is not its last word.
  if (answers.includes('busy'))
    return { ...all, work: all.work.map((work) => ({ ...work, answeredAt: undefined })) };
  return reports.length < workersIn(all)
    ? all
    : { ...all, work: withWorkersObserved(all.work, askedAt) };
}

/** Ends the requests that are over although the browser has not said so. */
async function endUnannounced({ requests, bidi, user }: Tab, work: PlacedWork[]): Promise<void> {
  const { leavesUnreadResponsesOpen, tellsOfRequestsAtOnce } = user.browser.traits;
  const open = requests.open.filter(({ url }) => work.some((one) => one.url === url));
  await Promise.all(
    open.map(async ({ id, mayBeUnread, redirectedAt = Infinity }) => {
      const isOver =
        (!tellsOfRequestsAtOnce && Date.now() - redirectedAt > REDIRECT_LAG) ||
        // The browser has a body only once it is whole.
        (leavesUnreadResponsesOpen &&
          mayBeUnread &&
          (await readBody(bidi, id, 'response')) !== undefined);
      if (isOver) requests.handle({ is: 'ended', id }, Date.now());
    }),
  );
}

/** All that a tab has open at this moment: in its page, its frames, its workers and the network. */
export async function surveyTab(
  tab: Tab,
  deadline: Deadline,
  withStacks = false,
): Promise<TabSurvey> {
  // Taken first, so that the scripts that made them are known by the time the page answers.
  const requests = tab.requests.stillOpen(Date.now());
  const oldest = Math.min(...requests.map(({ startedAt }) => startedAt));
  const claimsWithin = requests.length > 0 ? Date.now() - oldest + 2 * CLAIM_SLACK : undefined;
  const question = { claimsWithin, withStacks };
  const frames = await Promise.all(
    tab.user.browser
      .framesOf(tab)
      .map((frame) => surveyFrame(frame, deadline, { ...question, draws: false })),
  );
  const observed = await withWorkers(tab, joined(frames), question);
  const unobserved = workOfRequests(requests, observed, { ...placeOf(tab.top), realm: 'network' });
  await endUnannounced(tab, unobserved);
  const refreshIn = frames[0]?.refreshIn ?? null;
  return { ...observed, work: [...observed.work, ...unobserved], refreshIn };
}

/**
 * The same, from before and after the page has drawn a frame. What ends in between is then still
 * seen, and so is what the frame begins.
 */
export async function surveyAcrossFrame(tab: Tab, deadline: Deadline): Promise<TabSurvey> {
  const { browser } = tab.user;
  const [top, ...inner] = browser.framesOf(tab) as [Frame, ...Frame[]];
  const frames = await Promise.all([
    surveyFrame(top, deadline, { draws: true }),
    ...inner.map((frame) => surveyFrame(frame, deadline, { draws: false })),
  ]);
  const first = joined(frames);
  const { tellsOfRequestsAtOnce } = browser.traits;
  const isAll =
    tellsOfRequestsAtOnce &&
    browser.framesOf(tab).length === 1 &&
    tab.requests.stillOpen(Date.now()).length === 0 &&
    !first.work.some(({ kind }) => kind === 'worker');
  if (isAll) return frames[0];
  if (!tellsOfRequestsAtOnce) await delay(REPORT_LAG);
  const second = await surveyTab(tab, deadline);
  return {
    ...second,
    work: [...first.work.filter(({ kind }) => kind !== 'worker'), ...second.work],
  };
}
