import { SANDBOX } from '../../../protocol/page-script';
import type { FrameTree } from '../inspector/protocol';
import type { Session } from '../inspector/session';
import { Realm } from '../scripts/realm';
import { Frame } from './frame';
import type { Tab } from './tab';

const keyOf = (page: Session, frameId: string): string => `${page.id}/${frameId}`;

/** The frames of one tab. The inspector names a frame's parent only when the frame has a document. */
export class Frames {
  readonly top: Frame;
  private readonly byKey = new Map<string, Frame>();
  /** An answer that lists one of these may be read after the news that it has gone. */
  private readonly removed = new Set<string>();
  /** The realms of frames that are not known yet. */
  private readonly early = new Map<string, Frame['realms']>();

  constructor(
    private readonly tab: Tab,
    page: Session,
  ) {
    this.top = new Frame(tab, tab.id, page);
  }

  get all(): Frame[] {
    return [...new Set([this.top, ...this.byKey.values()])];
  }

  find(page: Session, frameId: string): Frame | undefined {
    return this.byKey.get(keyOf(page, frameId));
  }

  withRealm(page: Session, contextId: number | undefined): [Frame?, Realm?] {
    for (const frame of contextId ? this.all : []) {
      const realm = [frame.realms.page, frame.realms.sandbox].find(
        (one) => one?.page === page && one.contextId === contextId,
      );
      if (realm) return [frame, realm];
    }
    return [];
  }

  add(page: Session, frameId: string, parent: Frame): Frame {
    const key = keyOf(page, frameId);
    const known = this.byKey.get(key);
    if (known) return known;
    const frame = new Frame(this.tab, `${this.tab.id}/${key}`, page, parent);
    frame.realms = this.early.get(key) ?? {};
    this.early.delete(key);
    this.byKey.set(key, frame);
    this.tab.emit('browsingContext.contextCreated', { context: frame.id, parent: parent.id });
    this.tab.requests.adopt(frame, frameId);
    return frame;
  }

  /** Settles once the frames that the page has already are known. */
  async watch(page: Session): Promise<void> {
    const on = (
      event: 'Page.frameStartedLoading' | 'Page.frameStoppedLoading' | 'Page.frameDetached',
      work: (frame: Frame) => void,
    ): void =>
      page.on(event, ({ frameId }) => {
        const frame = this.find(page, frameId);
        if (frame) work(frame);
      });
    on('Page.frameStartedLoading', (frame) => page === frame.page && frame.begin());
    // This comes before the news of why a request has ended.
    on(
      'Page.frameStoppedLoading',
      (frame) => this.tab.isChangingProcess || frame.navigation?.hasRequest || frame.giveUp(),
    );
    page.on('Page.frameDetached', ({ frameId }) => this.removed.add(keyOf(page, frameId)));
    on('Page.frameDetached', (frame) => frame.parent && this.remove(frame));
    page.on('Page.loadEventFired', () => this.top.noteLoad());
    page.on('Page.frameNavigated', ({ frame: { id, parentId, url } }) => {
      const parent = parentId ? this.find(page, parentId) : undefined;
      if (parentId && !parent) return;
      const frame = parent ? this.add(page, id, parent) : this.top;
      this.removeWithin(frame);
      frame.closeRealms();
      frame.page = page;
      frame.commit(url);
    });
    page.on('Runtime.executionContextCreated', ({ context: { id, type, name, frameId } }) => {
      if (type !== 'normal' && name !== SANDBOX) return;
      const key = keyOf(page, frameId);
      const frame = this.byKey.get(key);
      const realms = frame?.page === page ? frame.realms : (this.early.get(key) ?? {});
      if (realms !== frame?.realms) this.early.set(key, realms);
      const world = type === 'normal' ? 'page' : 'sandbox';
      if (realms[world]?.contextId === id) return;
      // A javascript: address replaces a document with no navigation.
      realms[world]?.close();
      realms[world] = new Realm(page, id, world === 'sandbox');
    });
    const { frameTree } = await page.send<{ frameTree: FrameTree }>('Page.getResourceTree');
    this.byKey.set(keyOf(page, frameTree.frame.id), this.top);
    if (this.top.page === page)
      Object.assign(this.top.realms, this.early.get(keyOf(page, frameTree.frame.id)));
    this.addAll(page, frameTree, this.top);
  }

  async discover(page: Session): Promise<void> {
    const { frameTree } = await page.send<{ frameTree: FrameTree }>('Page.getResourceTree');
    if (page === this.top.page) this.addAll(page, frameTree, this.top);
  }

  private addAll(page: Session, { childFrames = [] }: FrameTree, parent: Frame): void {
    for (const tree of childFrames)
      if (!this.removed.has(keyOf(page, tree.frame.id)))
        this.addAll(page, tree, this.add(page, tree.frame.id, parent));
  }

  private removeWithin(outer: Frame): void {
    for (const frame of this.all) if (frame.parent === outer) this.remove(frame);
  }

  remove(frame: Frame): void {
    this.removeWithin(frame);
    frame.closeRealms();
    for (const [key, one] of this.byKey) if (one === frame) this.byKey.delete(key);
    this.tab.emit('browsingContext.contextDestroyed', { context: frame.id });
  }
}
