import { isRecord } from '../../base/shape';
import { namesPassword } from '../../base/text/names-password';
import { secretsInHeader } from '../../base/text/secrets-in';
import { host } from '../host';

/** A server may log what it was sent, and a failure shows that log. */
export function keepPasswords(content: unknown): void {
  const hasNames = (isRecord(content) || Array.isArray(content)) && !ArrayBuffer.isView(content);
  for (const [name, value] of hasNames ? Object.entries(content) : []) {
    if (typeof value === 'string' && namesPassword(name)) host.keepSecret(value);
    else keepPasswords(value);
  }
}

export function keepSecretsIn(headers: Record<string, string> = {}): void {
  for (const [name, value] of Object.entries(headers))
    for (const secret of secretsInHeader(name, value)) host.keepSecret(secret);
}

/** Typed text may pass through several fields, and end in Enter. */
export function keepEntered(text: string): void {
  const pieces = text.split(/[\t\n]/);
  for (const secret of new Set([text, ...pieces])) host.keepSecret(secret);
}
