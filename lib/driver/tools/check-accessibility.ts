import type Axe from 'axe-core';
import { countOf } from '../../base/text/count-of';
import { normalizeSpace } from '../../base/text/normalize-space';
import type { ArgsOf } from '../../bridge/calls';
import type { LocatorStep } from '../../bridge/locator';
import type { Violation } from '../../page/tools/accessibility/index';
import { CallFailure } from '../call-failure';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { awaitBrowser } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { framesOf } from '../waiting/frames-of';
import { waitForNavigation } from '../waiting/wait-for-navigation';
import { attempt, until, type Try } from '../waiting/until';
import { clearHighlights } from './highlights';
import { useTool } from './use-tool';

const MOST_ELEMENTS = 10;
const REPLACED = { notYet: { reason: 'the page kept being replaced' }, isTransient: true };

/** The findings of a document and then of each frame in it, which is the order that axe-core needs. */
async function partialsOf(
  frame: Frame,
  deadline: Deadline,
  args: { options: Axe.RunOptions; steps?: LocatorStep[]; context?: Axe.SerialContextObject },
): Promise<Try<Axe.PartialResult[]>> {
  const answer = await awaitBrowser(
    frame,
    deadline,
    useTool(frame, 'accessibility', 'check', args),
  );
  if (!answer?.value) return REPLACED;
  const partials = [answer.value.partial];
  for (const [index, { context, hasSource }] of answer.value.frames.entries()) {
    const inner = answer.frames[index];
    if (inner) await waitForNavigation(inner, deadline);
    const url = inner && (await attempt(inner, deadline, 'about', { of: 'url' }));
    const details = url && 'notYet' in url ? url.notYet.details : undefined;
    const isToCome = hasSource && ![204, 205].includes(inner?.response?.status ?? 0);
    if (!inner || !url || !('done' in url) || (isToCome && url.done === 'about:blank'))
      return { notYet: { reason: 'a frame in it had not loaded', details }, isTransient: true };
    const found = await partialsOf(inner, deadline, { options: args.options, context });
    if (!('done' in found)) return found;
    partials.push(...found.done);
  }
  return { done: partials };
}

function describe({ rule, help, elements }: Violation): string[] {
  const lines = elements.slice(0, MOST_ELEMENTS).flatMap(({ html, place, fix }) => {
    const shown = normalizeSpace(html);
    return [`  ${shown}   (${place})`, ...(fix ? [`    ${fix}`] : [])];
  });
  const more = elements.length - MOST_ELEMENTS;
  return [`${rule}: ${help}`, ...lines, ...(more > 0 ? [`  and ${more} more`] : [])];
}

/** Tries until axe-core finds no violation in the page, or in a locator's matches. */
export async function checkAccessibility(
  tab: Tab,
  deadline: Deadline,
  { locator, rules }: ArgsOf<'checkAccessibility'>,
): Promise<void> {
  const { steps } = locator;
  await clearHighlights();
  await until(tab, deadline, async (): Promise<Try<null>> => {
    const frames = await framesOf(tab, deadline, locator);
    if (!('done' in frames)) return frames;
    const frame = frames.done.at(-1) as Frame;
    // Nothing is wrong with what is not there, so that must not pass.
    const shown = await attempt(frame, deadline, steps.length > 0 ? 'box' : 'readyState', {
      steps,
    });
    if (!('done' in shown)) return shown;
    const choosing = useTool(frame, 'accessibility', 'choose', {
      ...rules,
      isWholePage: steps.length === 0,
    });
    const choice = (await awaitBrowser(frame, deadline, choosing))?.value;
    if (!choice) return REPLACED;
    if ('wrong' in choice) throw new CallFailure(choice.wrong, { details: choice.advice });
    const { options } = choice;
    const partials = await partialsOf(frame, deadline, { options, steps });
    if (!('done' in partials)) return partials;
    const concluding = useTool(frame, 'accessibility', 'conclude', {
      options,
      partials: partials.done,
      only: rules.only,
    });
    const violations = (await awaitBrowser(frame, deadline, concluding))?.value;
    if (!violations) return REPLACED;
    if (violations.length === 0) return { done: null };
    const reason = `it broke ${countOf(violations.length, 'rule')}`;
    return { notYet: { reason, details: violations.flatMap(describe) } };
  });
}
