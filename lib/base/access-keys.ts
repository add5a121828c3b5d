import { namesPassword } from './text/names-password';

/** The values of capabilities such as `accessKey`, at any depth. */
export function accessKeysIn(value: unknown, name = ''): string[] {
  if (typeof value === 'string')
    return namesPassword(name) || /(key|token|secret|authorization)$/i.test(name) ? [value] : [];
  if (typeof value !== 'object' || !value) return [];
  return Object.entries(value).flatMap(([key, inner]) => accessKeysIn(inner, key));
}
