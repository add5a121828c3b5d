import { passwordsIn, secretsInHeader } from '../../base/text/secrets-in';

const HEADERS = ['authorization', 'proxy-authorization', 'cookie', 'set-cookie'];

/** Finds the secrets in a user's traffic. A server may log them or send them back, in any form. */
export class SecretWatch {
  onSecret: (secret: string) => void = () => {};
  private readonly told = new Set<string>();
  /** Most requests have the cookies of the one before. */
  private readonly latest = new Map<string, string>();

  noteHeaders(headers: Record<string, string>): void {
    for (const name of HEADERS) {
      const value = headers[name];
      if (value === undefined || value === this.latest.get(name)) continue;
      this.latest.set(name, value);
      this.tell(secretsInHeader(name, value));
    }
  }

  /** An address or a body. */
  noteSent(text: string): void {
    if (/pass|pw/i.test(text)) this.tell(passwordsIn(text));
  }

  private tell(secrets: string[]): void {
    for (const secret of secrets) {
      if (!this.told.has(secret)) this.onSecret(secret);
      this.told.add(secret);
    }
  }
}
