import type { Transport } from '../connection';
import { withTruePartition } from './partitions';
import { translateVendorFields } from './vendor-fields';

interface Message {
  id?: number;
  method?: string;
  params?: {
    phases?: string[];
    text?: string;
    request?: { url: string };
    response?: { status: number };
    params?: { request: { url: string }; authChallenge: { source?: string } };
  };
}

export const OWN_EVENT = 'goog:cdp.Fetch.authRequired';
/** Well clear of the driver's own ids. */
const SUBSCRIPTION = 2 ** 29;

/** What the mapper's own script throws in a popup that keeps its window, and so is given a channel twice. */
const SECOND_CHANNEL = 'TypeError: w[id] is not a function';

const pageOf = (url = ''): string => url.replace(/#.*/s, '');

/**
 * Corrects the mapper, here or behind an endpoint. Its `network.authRequired` has no status, so a
 * proxy's challenge looks like the site's. Chromium's own event, which follows, says whose it is.
 */
export function withCorrections(inner: Transport): Transport {
  const waiting: Message[] = [];
  let isSubscribed = false;
  const transport: Transport = {
    send(message: Message) {
      if (!isSubscribed && message.params?.phases?.includes('authRequired')) {
        isSubscribed = true;
        inner.send({
          id: SUBSCRIPTION,
          method: 'session.subscribe',
          params: { events: [OWN_EVENT] },
        });
      }
      inner.send(withTruePartition(message));
    },
    onMessage: () => {},
    onClose: () => {},
  };
  inner.onClose = (reason) => transport.onClose(reason);
  inner.onCrash = (context) => transport.onCrash?.(context);
  inner.onMessage = (message: Message) => {
    translateVendorFields(message);
    if (message.method === 'log.entryAdded' && message.params?.text === SECOND_CHANNEL) return;
    if (message.method === 'network.authRequired') return void waiting.push(message);
    if (message.method !== OWN_EVENT) return transport.onMessage(message);
    const own = message.params?.params;
    const index = waiting.findIndex(
      ({ params }) => pageOf(params?.request?.url) === pageOf(own?.request.url),
    );
    const [challenge] = index < 0 ? [] : waiting.splice(index, 1);
    if (!challenge?.params?.response) return;
    challenge.params.response.status = own?.authChallenge.source === 'Proxy' ? 407 : 401;
    transport.onMessage(challenge);
  };
  return transport;
}
