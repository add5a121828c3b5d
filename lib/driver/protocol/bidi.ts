import type * as Permissions from 'chromium-bidi/out/Default/gen/src/protocol/generated/webdriver-bidi-permissions.js';
import type * as Protocol from 'chromium-bidi/out/Default/gen/src/protocol/generated/webdriver-bidi.js';
import { messageOf } from '../../base/message-of';
import { printable } from '../../base/text/printable';
import type { CoveredScript } from '../../bridge/records';
import { CallFailure } from '../call-failure';
import type { Transport } from '../connectors/connection';
import type { ExtensionCommand, ExtensionEvent } from './extensions';

export type { Protocol };
export type BidiEvent = Protocol.EventData;
type Command = Protocol.CommandData | Permissions.PermissionsCommand | ExtensionCommand;

export type Method = Command['method'];

/** Turns the protocol's enums into their strings, so that none of its code need be loaded. */
export type Plain<T> = T extends string
  ? `${T}`
  : T extends object
    ? { [K in keyof T]: Plain<T[K]> }
    : T;

export type ParamsOf<M extends Command['method']> = Plain<
  Extract<Command, { method: M }>['params']
>;

interface Results {
  'browser.createUserContext': Protocol.Browser.CreateUserContextResult;
  'browsingContext.create': Protocol.BrowsingContext.CreateResult;
  'browsingContext.getTree': Protocol.BrowsingContext.GetTreeResult;
  'browsingContext.captureScreenshot': Protocol.BrowsingContext.CaptureScreenshotResult;
  'network.addIntercept': Protocol.Network.AddInterceptResult;
  'network.addDataCollector': Protocol.Network.AddDataCollectorResult;
  'network.getData': Protocol.Network.GetDataResult;
  'script.addPreloadScript': Protocol.Script.AddPreloadScriptResult;
  'script.callFunction': Protocol.Script.EvaluateResult;
  'script.evaluate': Protocol.Script.EvaluateResult;
  'script.getRealms': Protocol.Script.GetRealmsResult;
  'specford:coverage.take': { scripts: CoveredScript[] };
  'storage.getCookies': Protocol.Storage.GetCookiesResult;
}

/** The browser's refusal of a command. */
export class BidiError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }

  /** Whether the browser lacks the command, and has not merely refused what it was given. */
  get isUnsupported(): boolean {
    return /^(unknown command|unsupported operation)$/.test(this.code);
  }
}

interface Incoming {
  type: 'success' | 'error' | 'event';
  method?: string;
  id: number;
  result: never;
  error: string;
  message: string;
}

/** A WebDriver BiDi client. Once closed, it answers every command with the reason why. */
export class Bidi {
  onEvent: (event: BidiEvent) => void = () => {};
  onExtensionEvent: (event: ExtensionEvent) => void = () => {};
  onClose: (failure: CallFailure) => void = () => {};
  closed: CallFailure | undefined;
  private nextId = 1;
  private readonly pending = new Map<
    number,
    { resolve(result: never): void; reject(error: Error): void }
  >();

  constructor(private readonly transport: Transport) {
    transport.onMessage = (message) => this.receive(message as Incoming);
    transport.onClose = (reason) => this.close(reason);
  }

  send<M extends Command['method']>(
    method: M,
    params: ParamsOf<M>,
  ): Promise<M extends keyof Results ? Results[M] : unknown> {
    if (this.closed) return Promise.reject(this.closed);
    return new Promise((resolve, reject) => {
      const id = this.nextId++;
      this.pending.set(id, { resolve, reject });

      this.transport.send({ id, method, params });
    });
  }

  /** For answers to events, whose subject may be gone by the time they arrive. */
  tell<M extends Command['method']>(method: M, params: ParamsOf<M>): void {
    this.send(method, params).catch(() => {});
  }

  close(reason: string): void {
    if (this.closed) return;
    this.closed = new CallFailure(reason);
    this.onClose(this.closed);
    for (const { reject } of this.pending.values()) reject(this.closed);
    this.pending.clear();
  }

  /** Nothing that a page does may end this thread. */
  private announce(event: Incoming): void {
    try {
      if (event.method?.startsWith('specford:'))
        this.onExtensionEvent(event as unknown as ExtensionEvent);
      else this.onEvent(event as unknown as BidiEvent);
    } catch (error) {
      process.stderr.write(
        `Warning: Specford could not deal with ${event.method}: ${printable(messageOf(error))}\n`,
      );
    }
  }

  private receive(message: Incoming): void {
    if (message.type === 'event') return this.announce(message);
    const command = this.pending.get(message.id);
    this.pending.delete(message.id);
    if (message.type === 'success') command?.resolve(message.result);
    else command?.reject(new BidiError(message.error, message.message));
  }
}
