// A process of its own. It deletes a session when its input closes, which happens however the worker ends.
import { text } from 'node:stream/consumers';
import { statusOf } from '../../../base/proxy';
import type { Farewell } from './session-watcher';

async function carryOut({ url, scriptUrl, headers, scripts }: Farewell): Promise<void> {
  for (const script of scripts) {
    await statusOf(scriptUrl, {
      method: 'POST',
      headers: { ...headers, 'content-type': 'application/json; charset=utf-8' },
      body: JSON.stringify({ script, args: [] }),
      timeout: 5000,
    }).catch(() => {});
  }
  await statusOf(url, { method: 'DELETE', headers, timeout: 10_000 });
}

void text(process.stdin)
  // The last line is empty, or was cut short.
  .then((input) => carryOut(JSON.parse(input.split('\n').at(-2) ?? '') as Farewell))
  .catch(() => {})
  .finally(() => process.exit());
