import type { LocatorStep } from '../bridge/locator';
import type { Box, Position } from '../bridge/records';
import { aim } from './actions/table';
import { done, isNotYet, type Answer } from './answer';
import { expect } from './assertions/expect';
import { longerText } from './assertions/longer-text';
import { read } from './assertions/read';
import { texts } from './assertions/texts';
import { awaitPaste, pastedText } from './clipboard';
import { searchKeptPage } from './describing/kept-pages';
import { nearMisses } from './describing/near-misses';
import { afterQueuedTasks, afterScrolling } from './dom/changes';
import { countOfTraversals } from './dom/history';
import { focusedElement } from './dom/tree';
import { aimDrop } from './dragging/destination';
import { followDrag, hasDragBegun, hideRelease, watchDrag } from './dragging/watch-drag';
import { confirmValues } from './fields/later-undo';
import { confirmEffect } from './guard/effect';
import { awaitGesture, endGesture } from './guard/gesture';
import { keepRemoteNodes } from './remote-nodes';
import { holdMessages } from './idle/ask-observer';
import { isCausedByAction } from './idle/caused-by-action';
import { draw } from './idle/draw';
import { finishAnimations } from './idle/finish-animations';
import { survey } from './idle/survey';
import { expose } from './reaching/expose';
import { exposeFrame, findFrame, focusedFrame, frameAt, placeFrame } from './reaching/frames';
import { pointOffCover } from './reaching/off-cover';
import { scrollElementTo } from './reaching/scrolling';
import { findTarget, type Attempt } from './reaching/target';
import { extentOf } from './seeing/boxes';
import { isSecret } from './seeing/state';
import { handlesOf } from './seeing/usable';
import { locate } from './selectors/locate';

interface Located {
  steps: LocatorStep[];
}

function about(args: { of: 'url' | 'title' | 'html' | 'userAgent' }): Answer<string> {
  if (args.of === 'url') return done(location.href);
  if (args.of === 'title') return done(document.title);
  if (args.of === 'userAgent') return done(navigator.userAgent);
  const doctype = document.doctype ? new XMLSerializer().serializeToString(document.doctype) : '';
  return done(doctype + (document.documentElement?.outerHTML ?? ''));
}

/** Counts the matches, and hands them over if asked to. */
function count(args: Located & { keepRemoteNodes?: boolean }): Answer<number> {
  const found = locate(args.steps);
  if (isNotYet(found)) return found;
  if (args.keepRemoteNodes) keepRemoteNodes(found);
  return done(found.length);
}

/** The match's box, from the document's corner or, in a frame, the window's. */
function measure(args: Located & { inFrame: boolean }): Answer<Box> {
  const element = findTarget(args.steps);
  if (isNotYet(element)) return element;
  const drawn = handlesOf(element)[0] ?? element;
  scrollElementTo(drawn, 'nearest');
  const { x, y, width, height } = extentOf(drawn);
  const [left, top] = args.inFrame ? [0, 0] : [window.scrollX, window.scrollY];
  return done({ x: x + left, y: y + top, width, height });
}

/** Where the match is drawn in this frame's window, with no scrolling. */
function box(args: Located): Answer<Box> {
  const element = findTarget(args.steps);
  if (isNotYet(element)) return element;
  const { x, y, width, height } = extentOf(handlesOf(element)[0] ?? element);
  return done({ x, y, width, height });
}

/** Answers once scrolling has come to rest, and the page has drawn what it brought into view. */
async function scrolled(_: object, attempt: Attempt): Promise<Answer<null>> {
  if (attempt.runsScripts) await afterScrolling();
  return done(null);
}

/** A point on the match, if it has one, by which to check the pages around a frame. */
function anchor(args: Located): Answer<Position | null> {
  const element = findTarget(args.steps);
  const point = isNotYet(element) ? element : expose(element);
  return done(isNotYet(point) ? null : point);
}

/** Lets the page run what an action has queued, such as a form's submission. Gives the time. */
async function flush(_: object, attempt: Attempt): Promise<Answer<number>> {
  if (attempt.runsScripts) await afterQueuedTasks();
  return done(Date.now());
}

type StorageKind = 'localStorage' | 'sessionStorage';

function readStorage(args: { kind: StorageKind }): Answer<[string, string][]> {
  const storage = window[args.kind];
  const keys = Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? '');
  return done(keys.map((key) => [key, storage.getItem(key) ?? '']));
}

function writeStorage(args: { kind: StorageKind; entries: [string, string][] }): Answer<null> {
  for (const [key, value] of args.entries) window[args.kind].setItem(key, value);
  return done(null);
}

/** All that the driver can ask of a page. */
export const operations = {
  about,
  count,
  read,
  texts,
  longerText,
  expect,
  measure,
  anchor,
  flush,
  draw,
  survey,
  finishAnimations,
  isCausedByAction,
  searchKeptPage,
  readStorage,
  writeStorage,
  nearMisses: (args: Located): Answer<ReturnType<typeof nearMisses>> =>
    done(nearMisses(args.steps)),
  holdMessages: (args: { holds: boolean }): Answer<string[]> => done(holdMessages(args.holds)),
  isAtPassword: (): Answer<boolean> => done(isSecret(focusedElement() ?? document.documentElement)),
  traversals: (): Answer<number> => done(countOfTraversals()),
  /** False for a window that a script has written in, although that takes the script's address. */
  wasLoaded: (): Answer<boolean> =>
    done(
      performance
        .getEntriesByType('navigation')
        .some(({ name }) => /^(?!about:|document$)./.test(name)),
    ),
  readyState: (): Answer<string> => done(document.readyState),
  windowSize: (): Answer<[number, number]> => done([window.innerWidth, window.innerHeight]),
  findFrame,
  exposeFrame,
  placeFrame,
  frameAt,
  focusedFrame,
  aim,
  aimDrop,
  pointOffCover,
  followDrag,
  awaitPaste,
  pastedText,
  box,
  scrolled,
  watchDrag,
  hasDragBegun,
  hideRelease,
  awaitGesture,
  endGesture,
  confirmEffect,
  confirmValues,
};

type Operations = typeof operations;
export type Operation = keyof Operations;
export type OperationArgs<O extends Operation> =
  Parameters<Operations[O]> extends [infer Args, ...unknown[]] ? Args : object;
export type OperationResult<O extends Operation> = Extract<
  Awaited<ReturnType<Operations[O]>>,
  { done: unknown }
>['done'];
