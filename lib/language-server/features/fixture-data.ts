import { MASK } from '../../base/text/mask';
import { namesPassword } from '../../base/text/names-password';
import { shorten } from '../../base/text/shorten';

export const valueAt = (data: unknown, keys: string[]): unknown =>
  keys.reduce(
    (holder, key) =>
      typeof holder === 'object' && holder !== null && Object.hasOwn(holder, key)
        ? (holder as Record<string, unknown>)[key]
        : undefined,
    data,
  );

/** A fixture's value on one line. Screens get shared, so a password is not shown. */
export function previewOf(key: string, value: unknown): string {
  const masked = (name: string, inner: unknown): unknown =>
    namesPassword(name || key) && typeof inner !== 'object' ? MASK : inner;
  return shorten(JSON.stringify(value, masked) ?? '', 200);
}
