import type { SignIn } from '../../dsl/questions';

/** A worker, of which only its end matters here. */
export interface Asker {
  readonly ended: Promise<unknown>;
}

interface Entry {
  /** Who is signing in at this moment, and the function that tells those who wait. */
  running?: { asker: Asker; done: Promise<void>; finish(): void };
  outcome?: SignIn;
  failures: number;
}

const failure = (message: string): SignIn => ({ failure: { message } });

/** Lets each of `config.users` sign in once in a run: the first worker to ask does it, and the others get the outcome. */
export class SignIns {
  private readonly entries = new Map<string, Entry>();
  private readonly waitingFor = new Map<Asker, Entry>();

  /** A sign-in that fails is tried `retries` times more, or a retry of its tests could never pass. */
  constructor(private readonly retries: number) {}

  /** Gives nothing if the asker is to sign in, and then to `settle`. */
  async ask(key: string, asker: Asker): Promise<SignIn | undefined> {
    const entry = this.entries.get(key) ?? { failures: 0 };
    this.entries.set(key, entry);
    if (entry.running) {
      if (this.leadsTo(entry, asker)) return failure('config.users need each other in a circle.');
      this.waitingFor.set(asker, entry);
      await entry.running.done;
      this.waitingFor.delete(asker);
      return entry.outcome;
    }
    const { outcome, failures } = entry;
    if (outcome && ('state' in outcome || failures > this.retries)) return outcome;
    let finish = (): void => {};
    const done = new Promise<void>((resolve) => (finish = resolve));
    const running = (entry.running = { asker, done, finish });
    void asker.ended.then(() => {
      if (entry.running === running)
        this.settle(key, failure('the worker that was signing in ended.'));
    });
    return undefined;
  }

  settle(key: string, outcome: SignIn): void {
    const entry = this.entries.get(key);
    if (!entry) return;
    entry.outcome = outcome;
    if ('failure' in outcome) entry.failures++;
    entry.running?.finish();
    entry.running = undefined;
  }

  /** Whether waiting for this entry would in the end be waiting for the asker itself. */
  private leadsTo(entry: Entry | undefined, asker: Asker): boolean {
    const holder = entry?.running?.asker;
    return !!holder && (holder === asker || this.leadsTo(this.waitingFor.get(holder), asker));
  }
}
