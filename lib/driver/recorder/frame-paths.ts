import { within } from '../../base/within';
import type { RecordedAction } from '../../bridge/recorder';
import type { LocatorStep } from '../../bridge/locator';
import type { Frame } from '../model/frame';
import { useTool } from '../tools/use-tool';

/** A page that is showing a dialog answers nothing until that is closed. */
const PAGE_TIME = 1000;

const known = new WeakMap<Frame, LocatorStep[]>();

/** The selectors that lead from the top page to a frame. A frame that has gone keeps its last ones. */
export async function pathTo(frame: Frame): Promise<LocatorStep[][]> {
  const { parent } = frame;
  if (!parent) return [];
  const answer = await within(PAGE_TIME, useTool(parent, 'recorder', 'frames', {})).catch(
    () => undefined,
  );
  const steps = answer?.value[answer.frames.indexOf(frame)] ?? known.get(frame);
  if (steps) known.set(frame, steps);
  const any: LocatorStep = { kind: 'find', finder: { by: 'css', expression: 'iframe' } };
  return [...(await pathTo(parent)), steps ?? [any]];
}

/** A page reports a recorded action without knowing which frame it is. */
export function placeInFrames({ args }: RecordedAction, frames: LocatorStep[][]): void {
  if ('locator' in args) (args.locator as { frames: LocatorStep[][] }).frames = frames;
  const { action } = args as { action?: { to?: { frames: LocatorStep[][] } } };
  if (action?.to) action.to.frames = frames;
}
