import type { Body } from '../inspector/protocol';

/** What a tab needs of its user. */
export interface Owner {
  readonly id: string;
  readonly isOffline: boolean;
  readonly headers: Record<string, string> | undefined;
  /** The inspector's preferences, by its names for them. */
  readonly media: Record<string, string>;
  /** While it has one of these, each response's body is read as it ends, since a navigation would drop it. */
  readonly collectors: Set<string>;
  /** By request. */
  readonly bodies: Map<string, Promise<Body>>;
  readonly browser: {
    readonly isPausing: boolean;
    emit(method: string, params: object): void;
    onCrash(context: string, reason?: string): void;
  };
}
