import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { LocatorStep } from '../../bridge/locator';
import type { Tab } from '../model/tab';
import type { User } from '../model/user';
import { PAGE_STATE, REPORT_STATES, SANDBOX } from '../protocol/page-script';
import type { Deadline } from '../waiting/deadline';
import { attempt, until } from '../waiting/until';
import { addPreloadScript } from './preload-script';

/** Saves the HTML of each state that the user's pages go through. */
export async function keepPages(user: User, folder: string): Promise<void> {
  mkdirSync(folder, { recursive: true });
  user.channels.set(PAGE_STATE, (html) => {
    const name = createHash('sha256').update(String(html)).digest('hex');
    writeFileSync(join(folder, name), gzipSync(String(html), { level: 1 }));
  });
  await addPreloadScript(user, PAGE_STATE, REPORT_STATES, {
    sandbox: SANDBOX,
  });
}

/** Shows each kept page in a blank tab. Gives `null` for a search that matched, or its near misses. */
export async function searchKeptPages(
  tab: Tab,
  deadline: Deadline,
  folder: string,
  searches: LocatorStep[][],
): Promise<(string[] | null)[]> {
  const findings: (Set<string> | null)[] = searches.map(() => new Set());
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(folder)) {
    const open = [...searches.keys()].filter((index) => findings[index]);
    if (open.length === 0) break;
    const args = {
      html: gunzipSync(readFileSync(join(folder, name))).toString(),
      searches: open.map((index) => searches[index] ?? []),
    };
    const found = await until(tab, deadline, () =>
      attempt(tab.top, deadline, 'searchKeptPage', args),
    );
    for (const [position, index] of open.entries()) {
      const misses = found[position];
      if (misses) for (const miss of misses) findings[index]?.add(miss);
      else findings[index] = null;
    }
  }
  return findings.map((misses) => misses && [...misses].sort());
}
