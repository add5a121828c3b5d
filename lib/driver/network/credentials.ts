import type { UserSettings } from '../../bridge/calls';
import { BidiError, type Bidi, type Protocol } from '../protocol/bidi';

/** Answers one user's requests for a name and a password. */
export class Credentials {
  given: UserSettings['httpCredentials'];
  private readonly challenged = new Set<string>();

  constructor(private readonly bidi: Bidi) {}

  /** Hands them to a browser that needs them ahead of a challenge, if their origin is known. */
  async offer(userContext: string): Promise<void> {
    if (!this.given?.origin) return;
    const credentials = { ...this.given, origin: this.given.origin };
    try {
      await this.bidi.send('specford:network.offerCredentials', { userContext, credentials });
    } catch (error) {
      if (!(error instanceof BidiError && error.isUnsupported)) throw error;
    }
  }

  /** False where there are none for this challenge. */
  answer({
    request: { request, url },
    response,
  }: Protocol.Network.AuthRequiredParameters): boolean {
    const { given } = this;
    // A proxy's 407 comes as the same event, and the site's password is none of its business.
    if (response.status !== 401 || given?.origin !== new URL(url).origin) return false;
    // A second challenge means that they were wrong. Sending them again would loop.
    if (this.challenged.has(request + url)) return false;
    this.challenged.add(request + url);
    this.bidi.tell('network.continueWithAuth', {
      request,
      action: 'provideCredentials',
      credentials: { type: 'password', username: given.username, password: given.password },
    });
    return true;
  }
}
