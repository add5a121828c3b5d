import type { DomNode, RemoteObject } from '../inspector/protocol';
import type { Session } from '../inspector/session';

/** Follows nodes from one world into another, and into their frames, which only the inspector can. */
export class Nodes {
  private queue: Promise<unknown> = Promise.resolve();
  private readonly frames = new Map<number, string>();

  constructor(private readonly page: Session) {
    page.on('DOM.setChildNodes', ({ nodes }) => this.note(nodes));
  }

  /** The same nodes, among the page's own scripts. */
  inPageWorld(objects: string[]): Promise<string[]> {
    return this.withEach(objects, async (nodeId) => {
      const { object } = await this.page.send<{ object: RemoteObject }>('DOM.resolveNode', {
        nodeId,
      });
      return object.objectId ?? '';
    });
  }

  async frameIn(element: string): Promise<string | undefined> {
    return (await this.withEach([element], (nodeId) => this.frames.get(nodeId)))[0];
  }

  private note(nodes: DomNode[] = []): void {
    for (const { nodeId, contentDocument, children } of nodes) {
      if (contentDocument) this.frames.set(nodeId, contentDocument.frameId);
      this.note(children);
    }
  }

  /** Asking for the document forgets all ids, so one use must wait for another. */
  private withEach<T>(objects: string[], work: (nodeId: number) => T): Promise<Awaited<T>[]> {
    const { page } = this;
    const done = this.queue.then(async () => {
      this.frames.clear();
      this.note([(await page.send<{ root: DomNode }>('DOM.getDocument')).root]);
      const found = objects.map(async (objectId) =>
        work((await page.send<{ nodeId: number }>('DOM.requestNode', { objectId })).nodeId),
      );
      // Else each change to these nodes would be reported from now on.
      return Promise.all(found).finally(() => page.tell('DOM.getDocument'));
    });
    this.queue = done.catch(() => {});
    return done;
  }
}
