import { messageOf } from '../../base/message-of';
import { within } from '../../base/within';
import type { FrameSnapshot, Snapshot, Target } from '../../bridge/trace';
import type { Seeking } from '../../page/tools/snapshot/index';
import type { Frame } from '../model/frame';
import { useTool } from '../tools/use-tool';
import { ResourceStore } from './resource-store';

const LONGEST_SNAPSHOT = 2000;
const MOST_FRAMES = 30;

interface Outcome {
  snapshot: Omit<Snapshot, 'user'>;
  target?: Target;
}

/** The frames that have yet to answer an earlier request. */
const busy = new WeakSet<Frame>();

function obstacleIn(frame: Frame): string | undefined {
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

  async take(frame: Frame, seeking?: Seeking): Promise<Outcome> {
    const document = `${frame.id}/${frame.documents}`;
    const without = (note: string): Outcome => ({ snapshot: { document, url: frame.url, note } });
    const obstacle = obstacleIn(frame);
    if (obstacle) return without(obstacle);
    busy.add(frame);
    const asking = useTool(frame, 'snapshot', 'take', {
      receipt: this.receipts.get(frame),
      seeking,
    })
      .then((answer) => answer ?? 'It was being replaced.')
      .catch((error: unknown) => `It could not be copied: ${messageOf(error)}.`)
      .finally(() => busy.delete(frame));
    const answer = (await within(LONGEST_SNAPSHOT, asking)) ?? 'It was not responding.';
    if (typeof answer === 'string') return without(answer);

    const { receipt, resources, passwords, frames: elements, found, ...own } = answer.value;
    this.receipts.set(frame, receipt);
    for (const [reference, resource] of Object.entries(resources))
      this.store.keep(reference, resource);
    for (const password of passwords) if (password) this.passwords.add(password);

    const isDeeper = !!seeking?.locator.frames.length;
    let target = seeking && !isDeeper ? { document, nodes: found } : undefined;
    const deeper = seeking && {
      ...seeking,
      locator: { ...seeking.locator, frames: seeking.locator.frames.slice(1) },
    };
    const frames: Record<number, FrameSnapshot> = {};
    await Promise.all(
      elements.slice(0, MOST_FRAMES).map(async (element, index) => {
        const inner = answer.frames[index];
        if (!inner) return;
        const outcome = await this.take(
          inner,
          isDeeper && found[0] === element ? deeper : undefined,
        );
        frames[element] = outcome.snapshot;
        target ??= outcome.target;
      }),
    );
    return { snapshot: { ...own, document, frames }, target };
  }
}
