import { text } from 'node:stream/consumers';
import { isLoopback } from '../../../base/loopback';
import { messageOf } from '../../../base/message-of';
import { responseOf } from '../../../base/proxy';
import { within } from '../../../base/within';
import type { CoveredScript } from '../../../bridge/records';
import type { Supplement } from './supplement';
import { isDocument, type Target, type Targets } from './targets';

/** A page that loops, or shows a dialog, does not answer. */
const TAKE_TIMEOUT = 3000;
const MAP_TIMEOUT = 20_000;
const WORLD = 'specford-coverage';

/** A page's counts go when it does, and this is the last moment at which it can be held and asked. */
const HOLD_BEFORE_LEAVING = `addEventListener('beforeunload', () => { debugger; })`;
/** Not in a popup's first, blank page, which is made while its opener waits. */
const HOLD_AT_START = `if (location.protocol !== 'about:') debugger;`;

async function readMap(address: string, script: string): Promise<CoveredScript['map']> {
  if (address.startsWith('data:'))
    return { url: script, text: await (await fetch(address)).text() };
  const url = new URL(address, script);
  if (url.protocol === 'file:')
    return { url: url.href, text: await (await import('node:fs/promises')).readFile(url, 'utf8') };
  const response = await responseOf(url, {
    signal: AbortSignal.timeout(MAP_TIMEOUT),
    rejectUnauthorized: !isLoopback(url.hostname),
  });
  const body = await text(response);
  if (response.statusCode !== 200) throw new Error(`it answered ${response.statusCode}`);
  return { url: url.href, text: body };
}

/** V8's own counts of each block of each script, which need no change to the app. */
export function coverage(targets: Targets): Supplement {
  const taken: CoveredScript[] = [];
  const met = new Set<string>();
  const reading = new Set<Promise<unknown>>();
  /** Pages that share a process share its counts, so a script is known by its user, id and address. */
  const keys = new Map<string, string>();
  const counting = new Set<Target>();
  targets.onGone((target) => counting.delete(target));
  const ignore = (): void => {};

  function meet(
    { client }: Target,
    key: string,
    scriptId: string,
    url: string,
    map?: string,
  ): void {
    met.add(key);
    const read = Promise.all([
      client.sendCommand('Debugger.getScriptSource', { scriptId }),
      map
        ? readMap(map, url).catch((error) => ({ url: map, problem: messageOf(error) }))
        : undefined,
    ])
      .then(([{ scriptSource: source }, map]) =>
        taken.push({ key, url, source, map, functions: [] }),
      )
      .catch(() => met.delete(key))
      .finally(() => reading.delete(read));
    reading.add(read);
  }

  async function takeFrom({ client, userContext }: Target): Promise<void> {
    const { result } = await client.sendCommand('Profiler.takePreciseCoverage');
    for (const { scriptId, url, functions } of result) {
      const key = keys.get(`${userContext} ${scriptId} ${url}`);
      if (key) taken.push({ key, url, functions });
    }
  }

  const takeFromEach = (pages: Target[]): Promise<unknown> =>
    within(TAKE_TIMEOUT, Promise.allSettled(pages.map(takeFrom)));

  function start(target: Target): Promise<unknown> {
    counting.add(target);
    return Promise.allSettled([
      target.client.sendCommand('Profiler.enable'),
      target.client.sendCommand('Profiler.startPreciseCoverage', {
        callCount: true,
        detailed: true,
      }),
    ]);
  }

  /** In its opener's process, a popup would clear the counts by starting, and end all counting by closing. */
  async function startUnlessShared(target: Target, others: Target[]): Promise<void> {
    const [own, ...theirs] = await Promise.all(
      [target, ...others].map(({ client }) =>
        client.sendCommand('Runtime.getIsolateId').then(({ id }) => id, ignore),
      ),
    );
    if (!theirs.includes(own)) await start(target);
  }

  function count(target: Target): void {
    const { client, userContext } = target;
    client.on('Debugger.scriptParsed', (script) => {
      const { scriptId, url, hash, sourceMapURL, startLine, startColumn, hasSourceURL } = script;
      const isPages = (script.executionContextAuxData as { isDefault?: boolean })?.isDefault;
      const isFile = /^(https?|file):/.test(url) && !hasSourceURL && startLine + startColumn === 0;
      if (!isPages || !url || !(isFile || sourceMapURL)) return;
      const key = `${hash} ${URL.parse(url)?.pathname ?? url}`;
      keys.set(`${userContext} ${scriptId} ${url}`, key);
      if (!met.has(key)) meet(target, key, scriptId, url, sourceMapURL);
    });
    const ownPages = (): Target[] => [...counting].filter((one) => one.userContext === userContext);
    client.on('Debugger.paused', async () => {
      await takeFromEach(ownPages());
      if (!counting.has(target)) await within(TAKE_TIMEOUT, startUnlessShared(target, ownPages()));
      await client.sendCommand('Debugger.resume').catch(ignore);
    });
    const isFirst = ownPages().length === 0;
    void Promise.allSettled([
      isFirst && start(target),
      client.sendCommand('Debugger.enable'),
      client.sendCommand('Page.addScriptToEvaluateOnNewDocument', {
        source: isFirst ? HOLD_BEFORE_LEAVING : `${HOLD_BEFORE_LEAVING}; ${HOLD_AT_START}`,
        worldName: WORLD,
      }),
    ]);
  }

  return {
    'specford:coverage.start': async () =>
      targets.onNew((target) => isDocument(target) && count(target)),
    'specford:coverage.take': async () => {
      await takeFromEach([...counting]);
      await within(MAP_TIMEOUT, Promise.all(reading));
      return { scripts: taken.splice(0) };
    },
  };
}
