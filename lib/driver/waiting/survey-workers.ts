import { ObserverEvent } from '../../base/observing/observer-events';
import { within } from '../../base/within';
import type { WorkQuestion, WorkReport } from '../../bridge/work';
import { ANSWER_PATIENCE } from '../idle/timings';
import type { Tab } from '../model/tab';

/** Runs in a worker. Its own timer, which comes after the messages that are waiting, is left out. */
async function askObserver(events: typeof ObserverEvent, question: string): Promise<string> {
  await new Promise((resolve) => setTimeout(resolve));
  let answer = '';
  const listen = (event: Event): void => void (answer = (event as CustomEvent<string>).detail);
  addEventListener(events.answer, listen, { once: true });
  dispatchEvent(new CustomEvent(events.report, { detail: question }));
  return answer;
}

/** The reports of those of a tab's dedicated workers that have an observer. */
export async function surveyWorkers(
  tab: Tab,
  question: WorkQuestion,
): Promise<(WorkReport | 'busy')[]> {
  const { bidi, user } = tab;
  if (!user.browser.traits.observesWorkers) return [];
  const found = await Promise.all(
    user.browser.framesOf(tab).map(({ id: context }) =>
      bidi.send('script.getRealms', { type: 'dedicated-worker', context }).then(
        ({ realms }) => realms.map(({ realm }) => realm),
        () => [],
      ),
    ),
  );
  const args = JSON.stringify([ObserverEvent, JSON.stringify(question)]);
  const ask = async (realm: string): Promise<(WorkReport | 'busy')[]> => {
    const asking = bidi.send('script.evaluate', {
      expression: `(${String(askObserver)})(...${args})`,
      target: { realm },
      awaitPromise: true,
    });
    const reply = await within(ANSWER_PATIENCE, asking).catch(() => null);
    if (reply === undefined) return ['busy'];
    const json = reply?.type === 'success' && reply.result.type === 'string' && reply.result.value;
    return json ? [JSON.parse(json) as WorkReport] : [];
  };
  return (await Promise.all([...new Set(found.flat())].map(ask))).flat();
}
