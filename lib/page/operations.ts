import type { Step } from '../bridge/locator';
import { aimDrop, watchDrag } from './actions/drag';
import { aim } from './actions/table';
import { done, isNotYet, type Answer } from './answer';
import { expect } from './assertions/expect';
import { read } from './assertions/read';
import { nearMisses } from './describing/near-misses';
import { afterQueuedTasks } from './dom/changes';
import { confirmEffect } from './guard/effect';
import { awaitGesture, endGesture } from './guard/gesture';
import { handOver } from './handover';
import { expose } from './reaching/expose';
import { exposeFrame, findFrame } from './reaching/frames';
import type { Point } from './reaching/hit-test';
import { firstVisible, type Attempt } from './reaching/target';
import { boxOf } from './seeing/visible';
import { locate } from './selectors/locate';

interface Located {
  steps: Step[];
}

function about(args: { of: 'url' | 'title' | 'html' }): Answer<string> {
  if (args.of === 'url') return done(location.href);
  if (args.of === 'title') return done(document.title);
  const doctype = document.doctype ? new XMLSerializer().serializeToString(document.doctype) : '';
  return done(doctype + (document.documentElement?.outerHTML ?? ''));
}

/** Counts the matches, and hands them over if asked to. */
function count(args: Located & { handOver?: boolean }): Answer<number> {
  const found = locate(args.steps);
  if (isNotYet(found)) return found;
  if (args.handOver) handOver(found);
  return done(found.length);
}

/** The first visible match's box, from the document's corner or, in a frame, the window's. */
function measure(
  args: Located & { inFrame: boolean },
): Answer<Pick<DOMRect, 'x' | 'y' | 'width' | 'height'>> {
  const element = firstVisible(args.steps);
  if (isNotYet(element)) return element;
  Element.prototype.scrollIntoView.call(element, { block: 'nearest', behavior: 'instant' });
  const { x, y, width, height } = boxOf(element);
  const [left, top] = args.inFrame ? [0, 0] : [window.scrollX, window.scrollY];
  return done({ x: x + left, y: y + top, width, height });
}

/** A point on the first visible match, if it has one, by which to check the pages around a frame. */
function anchor(args: Located): Answer<Point | null> {
  const element = firstVisible(args.steps);
  const point = isNotYet(element) ? element : expose(element);
  return done(isNotYet(point) ? null : point);
}

/** Lets the page run what an action has queued, such as a form's submission. */
async function flush(_: object, attempt: Attempt): Promise<Answer<null>> {
  if (attempt.runsScripts) await afterQueuedTasks();
  return done(null);
}

function readStorage(): Answer<[string, string][]> {
  const keys = Array.from(
    { length: localStorage.length },
    (_, index) => localStorage.key(index) ?? '',
  );
  return done(keys.map((key) => [key, localStorage.getItem(key) ?? '']));
}

function writeStorage(args: { entries: [string, string][] }): Answer<null> {
  for (const [key, value] of args.entries) localStorage.setItem(key, value);
  return done(null);
}

/** All that the driver can ask of a page. */
export const operations = {
  about,
  count,
  read,
  expect,
  measure,
  anchor,
  flush,
  readStorage,
  writeStorage,
  nearMisses: (args: Located): Answer<string[]> => done(nearMisses(args.steps)),
  readyState: (): Answer<string> => done(document.readyState),
  findFrame,
  exposeFrame,
  aim,
  aimDrop,
  watchDrag,
  awaitGesture,
  endGesture,
  confirmEffect,
};

type Operations = typeof operations;
export type Operation = keyof Operations;
export type OperationArgs<O extends Operation> =
  Parameters<Operations[O]> extends [infer Args, ...unknown[]] ? Args : object;
export type OperationResult<O extends Operation> = Extract<
  Awaited<ReturnType<Operations[O]>>,
  { done: unknown }
>['done'];
