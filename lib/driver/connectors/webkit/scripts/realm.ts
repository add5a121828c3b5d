import type { Evaluated } from '../inspector/protocol';
import type { Session } from '../inspector/session';
import { makeCaller } from './caller';

export interface CallArgument {
  value?: unknown;
  objectId?: string;
}

/** One world of one document. */
export class Realm {
  /** The frames of the windows that it has handed over, by the number of their element. */
  readonly framesOfOwners = new Map<number, string>();
  private caller: Promise<string> | undefined;
  private readonly open = new Set<(error: Error) => void>();

  constructor(
    readonly page: Session,
    readonly contextId: number,
    readonly isSandbox: boolean,
  ) {}

  evaluate(expression: string): Promise<Evaluated> {
    const { page, contextId } = this;
    return this.whileOpen(page.send('Runtime.evaluate', { expression, contextId }));
  }

  /** Calls a function on the realm's caller. */
  call(
    functionDeclaration: string,
    args: CallArgument[],
    { returnByValue = true, emulateUserGesture = false } = {},
  ): Promise<Evaluated> {
    this.caller ??= this.evaluate(`(${String(makeCaller)})(${this.isSandbox})`).then(
      ({ result }) => result.objectId ?? '',
    );
    const options = { functionDeclaration, arguments: args, returnByValue, emulateUserGesture };
    return this.whileOpen(
      this.caller.then((objectId) =>
        this.page.send('Runtime.callFunctionOn', { objectId, ...options, awaitPromise: true }),
      ),
    );
  }

  /** The inspector's id of something that the caller has kept. */
  async objectFor(number: number): Promise<string | undefined> {
    const options = { returnByValue: false };
    const { result } = await this.call(
      'function(n){return this.kept[n]}',
      [{ value: number }],
      options,
    );
    return result.objectId;
  }

  /** WebKit never answers a call whose document has gone. An answer that came first still counts. */
  close(): void {
    setImmediate(() => this.open.forEach((fail) => fail(new Error('its document was replaced'))));
  }

  private whileOpen<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.open.add(reject);
      work.then(resolve, reject).finally(() => this.open.delete(reject));
    });
  }
}
