import { Replies } from '../replies';
import type { Events } from './protocol';

interface Incoming {
  id?: number;
  result?: unknown;
  error?: { message: string };
  method: keyof Events;
  params: never;
}

/** Commands to, and events from, one thing that is inspected: a view, its page or a worker. */
export class Session {
  private readonly replies = new Replies();
  private readonly listeners = new Map<string, ((params: never) => void)[]>();

  constructor(
    readonly id: string,
    private readonly write: (text: string) => unknown,
  ) {}

  send<T = unknown>(method: string, params: object = {}): Promise<T> {
    return this.replies.expect((id) => {
      const written = this.write(JSON.stringify({ id, method, params }));
      if (written instanceof Promise)
        written.catch((error: Error) => this.replies.settle(id, undefined, error.message));
    });
  }

  /** For a command whose subject may be gone by the time it arrives. */
  tell(method: string, params?: object): void {
    this.send(method, params).catch(() => {});
  }

  on<E extends keyof Events>(event: E, listener: (params: Events[E]) => void): void {
    this.listeners.set(event, [...(this.listeners.get(event) ?? []), listener]);
  }

  receive(text: string): void {
    const { id, result, error, method, params } = JSON.parse(text) as Incoming;
    if (id !== undefined) return this.replies.settle(id, result, error?.message);
    for (const listener of this.listeners.get(method) ?? []) listener(params);
  }

  close(): void {
    this.replies.close('its page has gone');
  }
}
