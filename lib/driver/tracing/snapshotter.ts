import { messageOf } from '../../base/message-of';
import { within } from '../../base/within';
import type { Box } from '../../bridge/records';
import type { FrameSnapshot, Snapshot, Target } from '../../bridge/trace';
import type { Seeking } from '../../page/tools/snapshot/index';
import type { Frame } from '../model/frame';
import { useTool } from '../tools/use-tool';
import { ResourceStore } from './resource-store';

const LONGEST_SNAPSHOT = 2000;
const MOST_FRAMES = 30;

export interface Search extends Seeking {
  /** `box` is where the first match is, if all of it is in its window. */
  onFound(target: Target, box?: Box): void;
}

/** The frames that have yet to answer an earlier request. */
const busy = new WeakSet<Frame>();

function whyNoSnapshotOf(frame: Frame): string | undefined {
  const { tab } = frame;
  if (tab.closed || tab.bidi.closed || frame.gone) return 'It had been closed.';
  if (frame.pending) return 'It was loading.';
  return tab.user.stuck || busy.has(frame) ? 'It was not responding.' : undefined;
}

/** Copies documents into a store. It never fails, and never changes what the driver knows of a page. */
export class Snapshotter {
  readonly store = new ResourceStore();
  readonly passwords = new Set<string>();
  private readonly receipts = new WeakMap<Frame, number>();

  async take(frame: Frame, searches: Search[]): Promise<Omit<Snapshot, 'user'>> {
    const document = `${frame.id}/${frame.documents}`;
    const without = (note: string): FrameSnapshot => ({ document, url: frame.url, note });
    const problem = whyNoSnapshotOf(frame);
    if (problem) return without(problem);
    busy.add(frame);
    const asking = useTool(frame, 'snapshot', 'take', {
      receipt: this.receipts.get(frame),
      seekings: searches.map(({ locator, isSingle }) => ({ locator, isSingle })),
    })
      .then((answer) => answer ?? 'It was being replaced.')
      .catch((error: unknown) => `It could not be copied: ${messageOf(error)}.`)
      .finally(() => busy.delete(frame));
    const answer = (await within(LONGEST_SNAPSHOT, asking)) ?? 'It was not responding.';
    if (typeof answer === 'string') return without(answer);

    const { receipt, resources, passwords, frames: elements, found, unheld, ...own } = answer.value;
    this.receipts.set(frame, receipt);
    for (const [reference, resource] of Object.entries(resources))
      this.store.keep(reference, resource);
    for (const password of passwords) if (password) this.passwords.add(password);

    const deeper = new Map<Search, number | undefined>();
    for (const [index, { locator, ...search }] of searches.entries()) {
      const { nodes = [], box } = found[index] ?? {};
      if (locator.frames.length === 0) search.onFound({ document, nodes }, box);
      else
        deeper.set(
          { ...search, locator: { ...locator, frames: locator.frames.slice(1) } },
          nodes[0],
        );
    }
    const frames: Record<number, FrameSnapshot> = {};
    await Promise.all(
      elements.map(async (element, index) => {
        const inner = index < MOST_FRAMES && answer.frames[index];
        const inside = [...deeper.keys()].filter((search) => deeper.get(search) === element);
        const note =
          inner === false
            ? `Its parent has more than ${MOST_FRAMES} frames.`
            : 'It could not be reached.';
        frames[element] = inner ? await this.take(inner, inside) : without(note);
      }),
    );
    const picture =
      unheld && frame === frame.tab.top ? await this.picture(frame, unheld) : undefined;
    return { ...own, document, frames, picture };
  }

  private async picture({ tab }: Frame, box: Box): Promise<FrameSnapshot['picture']> {
    const taking = tab.screenshot({ clip: { type: 'box', ...box } });
    const { data } = (await within(LONGEST_SNAPSHOT, taking).catch(() => undefined)) ?? {};
    return data
      ? { box, image: this.store.add({ type: 'image/png', data, isBinary: true }) }
      : undefined;
  }
}
