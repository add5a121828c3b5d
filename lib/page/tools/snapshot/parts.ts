import { REFERENCE_PREFIX } from '../../../base/text/reference';
import type { Resource } from '../../../bridge/trace';

/** Two multiplicative hashes side by side. `crypto.subtle` is missing on a plain http page. */
function hashOf(text: string): string {
  let [first, second] = [0x811c9dc5, text.length];
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    first = Math.imul(first ^ code, 0x01000193);
    second = Math.imul(((second << 13) | (second >>> 19)) ^ code, 0x9e3779b1);
  }
  return [first, second].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}

/** The large texts of one snapshot, each of which the driver is sent only if it lacks it. */
export class Parts {
  readonly unsent: Record<string, Resource> = {};
  private readonly references = new Map<string, string>();

  constructor(private earlier: Parts | undefined) {}

  add(type: string, data: string): string {
    const known = this.references.get(data) ?? this.earlier?.references.get(data);
    const reference = known ?? REFERENCE_PREFIX + hashOf(data);
    this.references.set(data, reference);
    if (!known) this.unsent[reference] = { type, data };
    return reference;
  }

  /** Lets go of the snapshot before. */
  close(): this {
    this.earlier = undefined;
    return this;
  }
}
