import { createHash } from 'node:crypto';
import { REFERENCE_PREFIX, REFERENCES } from '../base/text/reference';
import type { Resource } from '../bridge/trace';
import { maskResource } from './mask-resource';
import type { PackedResource, RunResults, TestResult } from './results';
import type { Secrets } from './secrets';
import type { Trace } from './trace';

/** A report is one string, which cannot be much longer than twice this. */
const MOST_PACKED_TEXT = 200_000_000;

const zlib = (): typeof import('node:zlib') => require('node:zlib') as typeof import('node:zlib');

const referenceTo = (type: string, bytes: Buffer): string =>
  REFERENCE_PREFIX + createHash('sha256').update(type).update(bytes).digest('hex').slice(0, 16);

/** A run's traces. They stay in memory until its end, when every password is known. */
export class TraceStore {
  private readonly kept = new Map<string, { type: string; isBinary?: boolean; deflated: Buffer }>();

  /** Gives a reference to the trace. */
  add(trace: Trace, resources: Record<string, Resource>): string {
    const own = { type: 'trace', data: JSON.stringify(trace) };
    const reference = referenceTo(own.type, Buffer.from(own.data));
    for (const [name, resource] of Object.entries<Resource>({ ...resources, [reference]: own })) {
      if (this.kept.has(name)) continue;
      const { type, data, isBinary } = resource;
      const deflated = zlib().deflateSync(Buffer.from(data, isBinary ? 'base64' : 'utf8'), {
        level: 1,
      });
      this.kept.set(name, { type, isBinary, deflated });
    }
    return reference;
  }

  /** The results with the resources that they refer to, masked. Failures are first in line for the room. */
  attachTo(results: TestResult[], secrets: Secrets): Pick<RunResults, 'results' | 'resources'> {
    if (!results.some(({ trace }) => trace)) return { results };
    const resources: Record<string, PackedResource> = {};
    const renamed = new Map<string, string>();
    let room = MOST_PACKED_TEXT;
    // Each is named anew, since the hash of a text with a password in it would let that be guessed.
    const pack = (reference: string): string => {
      const known = renamed.get(reference);
      if (known) return known;
      renamed.set(reference, `${REFERENCE_PREFIX}${'0'.repeat(16)}`);
      const kept = this.kept.get(reference);
      if (!kept || room < 0) return renamed.get(reference) as string;
      const { type, isBinary, deflated } = kept;
      let bytes = zlib().inflateSync(deflated);
      if (!isBinary)
        bytes = Buffer.from(
          maskResource(type, bytes.toString(), secrets).replace(REFERENCES, pack),
        );
      const name = referenceTo(type, bytes);
      if (!resources[name]) {
        resources[name] = { type, data: zlib().deflateSync(bytes).toString('base64') };
        room -= resources[name].data.length;
      }
      renamed.set(reference, name);
      return name;
    };
    for (const { trace, state } of results) if (trace && state === 'failed') pack(trace);
    return {
      results: results.map((result) =>
        result.trace ? { ...result, trace: pack(result.trace) } : result,
      ),
      resources,
    };
  }
}
