import { setImmediate } from 'node:timers/promises';
import { REFERENCE_PREFIX } from '../../base/text/reference';
import { stateOf, withEachFile, type RunResults, type TestResult } from '../results';
import type { ResultsFolder } from '../results-folder';
import { inflate, pack, type PackedResource } from './resources';

/** In bytes. A page that held more would be slow to open. */
const MOST_EMBEDDED = 20_000_000;

export interface TraceParts {
  trace: string;
  /** What it needs that no earlier trace did. */
  resources: Map<string, PackedResource>;
  /** What it shares with earlier ones, each with the trace that it came with. */
  shared: Map<string, string>;
}

/** A run's pictures, attachments and traces, for whoever writes them into a report. */
export class RunEvidence {
  /** Set once something has been left out for lack of time. */
  isCutShort = false;

  /** After `isOutOfTime` has said yes, no more is given. */
  constructor(
    readonly run: RunResults,
    readonly folder: ResultsFolder,
    private readonly isOutOfTime: () => boolean = () => false,
  ) {}

  /** Whether it is too much to go inside one text. */
  get isLarge(): boolean {
    let size = this.run.resources?.size ?? 0;
    for (const result of this.run.results) {
      withEachFile(result, (name) => {
        size += name.startsWith('data:') ? name.length * 0.75 : this.folder.sizeOf(name);
        return name;
      });
      if (size > MOST_EMBEDDED) return true;
    }
    return false;
  }

  /** `name` is as in `Step.screenshot`. */
  bytesOf(name: string): Buffer | undefined {
    if (this.stops()) return undefined;
    if (name.startsWith('data:')) return Buffer.from(name.slice(name.indexOf(',') + 1), 'base64');
    if (!name.startsWith(REFERENCE_PREFIX)) return this.folder.read(name);
    const stored = this.run.resources?.read(name);
    return stored && inflate(stored.deflated);
  }

  /** The results with their pictures and attachments inside them. */
  embedded(): TestResult[] {
    const embed = (name: string, type: string): string | undefined => {
      const bytes = this.bytesOf(name);
      return bytes && `data:${type};base64,${bytes.toString('base64')}`;
    };
    return this.run.results.map((result) => withEachFile(result, embed));
  }

  /** Failures come first, in case time runs out. */
  async *inTurn(): AsyncGenerator<TestResult> {
    const rank = (result: TestResult): number => -['flaky', 'failed'].indexOf(stateOf(result));
    for (const result of this.run.results.toSorted((a, b) => rank(a) - rank(b))) {
      // Lets a signal in.
      await setImmediate();
      yield result;
    }
  }

  async *traces(): AsyncGenerator<TraceParts> {
    const owners = new Map<string, string>();
    for await (const { trace } of this.inTurn()) {
      if (!trace || owners.has(trace)) continue;
      const parts: TraceParts = { trace, resources: new Map(), shared: new Map() };
      const wanted = new Set([trace]);
      for (const reference of wanted) {
        if (this.stops()) return;
        const owner = owners.get(reference);
        const stored = owner ? undefined : this.run.resources?.read(reference);
        if (owner) parts.shared.set(reference, owner);
        if (stored) {
          parts.resources.set(reference, pack(stored));
          owners.set(reference, trace);
        }
        for (const next of stored?.references ?? []) wanted.add(next);
      }
      yield parts;
    }
  }

  private stops(): boolean {
    return (this.isCutShort ||= this.isOutOfTime());
  }
}
