import type { CdpClient } from 'chromium-bidi/out/Default/gen/src/cdp/CdpClient.js';
import type { MapperCdpConnection } from 'chromium-bidi/out/Default/gen/src/cdp/CdpConnection.js';

/** A page, a frame with a process of its own, or a worker. */
export interface Target {
  id: string;
  type: string;
  client: CdpClient;
  userContext: string | undefined;
  /** The page or frame that it is, or that started it. */
  frame: string | undefined;
}

export const isDocument = ({ type }: Pick<Target, 'type'>): boolean =>
  type === 'page' || type === 'iframe';

/** Chromium's targets. Made before the mapper starts, it hears of each before the mapper does. */
export class Targets {
  private readonly bySession = new Map<string, Target>();
  private readonly listeners: ((target: Target) => void)[] = [];
  private readonly goneListeners: ((target: Target) => void)[] = [];

  constructor(
    private readonly cdp: MapperCdpConnection,
    readonly browser: CdpClient,
  ) {
    this.watch(browser, undefined);
  }

  get all(): Target[] {
    return [...this.bySession.values()];
  }

  /** A command that the listener sends reaches the target before its first script runs. */
  onNew(listener: (target: Target) => void): void {
    this.listeners.push(listener);
  }

  onGone(listener: (target: Target) => void): void {
    this.goneListeners.push(listener);
  }

  private watch(parent: CdpClient, parentFrame: string | undefined): void {
    parent.on('Target.detachedFromTarget', ({ sessionId }) => this.forget(sessionId));
    parent.on('Target.attachedToTarget', ({ sessionId, targetInfo }) => {
      const { targetId: id, type, browserContextId: userContext } = targetInfo;
      const client = this.cdp.getCdpClient(sessionId);
      const frame = isDocument({ type }) ? id : parentFrame;
      this.watch(client, frame);
      if (!isDocument({ type }) && !type.endsWith('worker')) return;
      const target = { id, type, client, userContext, frame };
      this.bySession.set(sessionId, target);
      for (const listener of this.listeners) listener(target);
    });
  }

  /** A page's workers and frames go with it, unannounced. */
  private forget(sessionId: string): void {
    const gone = this.bySession.get(sessionId);
    this.bySession.delete(sessionId);
    if (gone) for (const listener of this.goneListeners) listener(gone);
    if (!gone || !isDocument(gone)) return;
    for (const [session, { frame }] of this.bySession)
      if (frame === gone.id) this.bySession.delete(session);
  }
}
