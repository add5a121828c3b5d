import { existsSync, readFileSync } from 'node:fs';
import { displayPath } from '../../base/files/display-path';
import { messageOf } from '../../base/message-of';
import { countOf } from '../../base/text/count-of';
import { within } from '../../base/within';
import { writeAtomically } from '../../base/files/write-atomically';
import type { ScreenshotMatch } from '../../bridge/calls';
import { CallFailure } from '../call-failure';
import type { Tab } from '../model/tab';
import type { Deadline } from '../waiting/deadline';
import { until, type Try } from '../waiting/until';
import { clearHighlights } from './highlights';
import { compare, decode, encode, sizeOf, type Picture } from './pictures';
import { framesIn, stillPicture } from './still-picture';
import { useTool } from './use-tool';

const RELEASE_TIME = 1000;
const ADVICE = 'If the page is right, --update-screenshots writes the baseline.';

function readBaseline(file: string, updates: boolean): Picture | undefined {
  try {
    return existsSync(file) ? decode(readFileSync(file)) : undefined;
  } catch (error) {
    if (updates) return undefined;
    throw new CallFailure(`${displayPath(file)} cannot be read as a PNG (${messageOf(error)})`, {
      details: [ADVICE],
    });
  }
}

async function mismatchOf(
  expected: Picture,
  actual: Picture,
  tolerance: number,
): Promise<string | undefined> {
  if (sizeOf(expected) !== sizeOf(actual))
    return `it was ${sizeOf(actual)} pixels, and not ${sizeOf(expected)}`;
  const { count } = await compare(expected, actual);
  const all = actual.width * actual.height;
  if (count <= (tolerance < 1 ? tolerance * all : tolerance)) return undefined;
  const share = Number(((100 * count) / all).toPrecision(2));
  return `${countOf(count, 'pixel')} (${share}%) differed`;
}

/** Tries until the picture is like its baseline. Gives the baseline's file if it has written that. */
export async function matchScreenshot(
  tab: Tab,
  deadline: Deadline,
  match: ScreenshotMatch,
): Promise<string | undefined> {
  const { baseline, tolerance, updates } = match;
  const file = `${baseline}-${tab.user.browser.traits.platform}.png`;
  const expected = readBaseline(file, updates);
  let actual: Picture | undefined;

  async function tryOnce(): Promise<Try<Picture | undefined>> {
    const picture = await stillPicture(tab, deadline, match);
    if (!('done' in picture)) return picture;
    const previous = actual;
    actual = picture.done;
    const mismatch = expected && (await mismatchOf(expected, actual, tolerance));
    if (expected && !mismatch) return { done: undefined };
    if (mismatch && !updates) {
      const details = [`Baseline: ${displayPath(file)}`, ADVICE];
      return { notYet: { reason: mismatch, details } };
    }
    // A baseline is worth having only if the page gives it twice running.
    if (previous && !(await mismatchOf(previous, actual, tolerance))) return { done: actual };
    const details = ['Mask what changes.'];
    return { notYet: { reason: 'the picture kept changing', details }, isTransient: !previous };
  }

  try {
    await clearHighlights();
    const fresh = await until(tab, deadline, tryOnce);
    if (!fresh) return undefined;
    if (!updates)
      throw new CallFailure(`there is no baseline ${displayPath(file)}`, { details: [ADVICE] });
    writeAtomically(file, encode(fresh));
    return file;
  } catch (error) {
    if (!(error instanceof CallFailure) || !actual) throw error;
    const difference = expected && (await compare(expected, actual)).difference;
    const inBase64 = (picture: Picture): string => encode(picture).toString('base64');
    const comparison = {
      actual: inBase64(actual),
      expected: expected && inBase64(expected),
      difference: difference && inBase64(difference),
      baseline: displayPath(file),
    };
    throw new CallFailure(error.message, { ...error.failure, comparison });
  } finally {
    const releasing = framesIn(tab).map((frame) => useTool(frame, 'stillness', 'release', {}));
    await within(RELEASE_TIME, Promise.allSettled(releasing));
  }
}
