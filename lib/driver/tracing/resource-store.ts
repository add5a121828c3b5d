import { createHash } from 'node:crypto';
import { REFERENCE_PREFIX } from '../../base/text/reference';
import type { Resource } from '../../bridge/trace';

/** Of one test's documents. Beyond this the oldest go, since the last ones explain a failure. */
const MOST_DOM_TEXT = 100_000_000;

/** The resources of the test under way. */
export class ResourceStore {
  readonly byReference = new Map<string, Resource>();
  private readonly sent = new Set<string>();
  private domText = 0;

  keep(reference: string, resource: Resource): void {
    if (this.byReference.has(reference)) return;
    this.byReference.set(reference, resource);
    if (resource.type === 'dom') this.domText += resource.data.length;
    for (const [oldest, { type, data }] of this.byReference) {
      if (this.domText <= MOST_DOM_TEXT) return;
      if (type !== 'dom') continue;
      this.domText -= data.length;
      this.byReference.delete(oldest);
    }
  }

  /** The runner keeps all that it has been sent. */
  takeUnsent(): Record<string, Resource> {
    const unsent = [...this.byReference].filter(([reference]) => !this.sent.has(reference));
    for (const [reference] of unsent) this.sent.add(reference);
    return Object.fromEntries(unsent);
  }

  add(resource: Resource): string {
    const hash = createHash('sha256').update(resource.type).update(resource.data).digest('hex');
    const reference = REFERENCE_PREFIX + hash.slice(0, 16);
    this.keep(reference, resource);
    return reference;
  }
}
