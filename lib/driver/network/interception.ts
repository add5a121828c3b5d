import type { Bidi, BidiEvent } from '../protocol/bidi';

type Phase = 'beforeRequestSent' | 'authRequired';

/**
 * Pauses requests while any user needs that. It covers the whole browser, because an intercept
 * for one tab would miss the first requests of its popups.
 */
export class Interception {
  private readonly active = new Map<Phase, { holders: number; id: Promise<string> }>();

  constructor(private readonly bidi: Bidi) {}

  /** Gives the function that gives it up again. */
  async acquire(phase: Phase): Promise<() => void> {
    const intercept = this.active.get(phase) ?? {
      holders: 0,
      id: this.bidi
        .send('network.addIntercept', { phases: [phase] })
        .then((added) => added.intercept),
    };
    this.active.set(phase, intercept);
    intercept.holders++;
    const id = await intercept.id;
    return () => {
      if (--intercept.holders > 0) return;
      this.active.delete(phase);
      this.bidi.tell('network.removeIntercept', { intercept: id });
    };
  }

  /** Lets a paused request that nobody has an answer for go on. */
  release({ method, params }: BidiEvent): void {
    if (method === 'network.beforeRequestSent' && params.isBlocked) {
      this.bidi.tell('network.continueRequest', { request: params.request.request });
    } else if (method === 'network.authRequired' && params.isBlocked) {
      this.bidi.tell('network.continueWithAuth', {
        request: params.request.request,
        action: 'cancel',
      });
    }
  }
}
