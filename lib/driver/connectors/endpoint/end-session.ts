// A process of its own. It deletes a session when its input closes, which happens however the worker ends.
import { text } from 'node:stream/consumers';
import { statusOf } from '../../../base/proxy';

void text(process.stdin)
  .then((input) => {
    const { url, headers } = JSON.parse(input) as { url: string; headers: Record<string, string> };
    return statusOf(url, { method: 'DELETE', headers, timeout: 10_000 });
  })
  .catch(() => {})
  .finally(() => process.exit());
