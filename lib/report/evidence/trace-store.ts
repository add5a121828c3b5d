import { createHmac, randomBytes } from 'node:crypto';
import { REFERENCE_PREFIX, REFERENCES } from '../../base/text/reference';
import type { Resource } from '../../bridge/trace';
import { maskResource } from '../masking/mask-resource';
import type { Secrets } from '../secrets';
import type { Trace } from '../trace';
import { deflate, inflate, referencesIn, type Resources, type StoredResource } from './resources';
import { Spool, type Extent } from './spool';

/** A run's traces. Each goes to disk as its test ends, and is masked as it is read, when every secret is known. */
export class TraceStore implements Resources {
  private readonly kept = new Map<string, Extent & { type: string; isBinary?: boolean }>();
  private readonly key = randomBytes(32);
  private spool: Spool | undefined;

  constructor(
    private readonly folder: string,
    private readonly secrets: Secrets,
  ) {}

  get size(): number {
    return this.spool?.size ?? 0;
  }

  /** Gives a reference to the trace. */
  add(trace: Trace, resources: Record<string, Resource>): string {
    const spool = (this.spool ??= new Spool(this.folder));
    const own = { type: 'trace', data: JSON.stringify(trace) };
    const all = Object.entries<Resource>({ ...resources, [own.data]: own });
    for (const [given, { type, data, isBinary }] of all) {
      const reference = this.rename(given);
      if (this.kept.has(reference)) continue;
      const bytes = isBinary
        ? Buffer.from(data, 'base64')
        : Buffer.from(data.replace(REFERENCES, this.rename));
      this.kept.set(reference, { type, isBinary, ...spool.add(deflate(bytes)) });
    }
    return this.rename(own.data);
  }

  read(reference: string): StoredResource | undefined {
    const kept = this.kept.get(reference);
    if (!kept || !this.spool) return undefined;
    const { type, isBinary } = kept;
    const deflated = this.spool.read(kept);
    if (isBinary) return { type, deflated, references: [] };
    const text = inflate(deflated).toString();
    const masked = maskResource(type, text, this.secrets);
    return {
      type,
      deflated: masked === text ? deflated : deflate(Buffer.from(masked)),
      references: referencesIn(masked),
    };
  }

  close(): void {
    this.spool?.close();
    this.spool = undefined;
  }

  /** The plain hash of a text with a password in it would let that be guessed. */
  private readonly rename = (name: string): string =>
    REFERENCE_PREFIX + createHmac('sha256', this.key).update(name).digest('hex').slice(0, 16);
}
