import { within } from '../../base/within';
import type { Deed } from '../../bridge/recorder';
import type { Step } from '../../bridge/locator';
import type { Frame } from '../model/frame';
import { useTool } from '../tools/use-tool';

/** A page that is showing a dialog answers nothing until that is closed. */
const PAGE_TIME = 1000;

const known = new WeakMap<Frame, Step[]>();

/** The way to a frame's element from the top page. One that has gone keeps the way that it had. */
export async function pathTo(frame: Frame): Promise<Step[][]> {
  const { parent } = frame;
  if (!parent) return [];
  const answer = await within(PAGE_TIME, useTool(parent, 'recorder', 'frames', {})).catch(
    () => undefined,
  );
  const steps = answer?.value[answer.frames.indexOf(frame)] ?? known.get(frame);
  if (steps) known.set(frame, steps);
  const any: Step = { kind: 'find', finder: { by: 'css', expression: 'iframe' } };
  return [...(await pathTo(parent)), steps ?? [any]];
}

/** A page reports a deed without knowing which frame it is. */
export function placeInFrames({ args }: Deed, frames: Step[][]): void {
  if ('locator' in args) (args.locator as { frames: Step[][] }).frames = frames;
  const { action } = args as { action?: { to?: { frames: Step[][] } } };
  if (action?.to) action.to.frames = frames;
}
