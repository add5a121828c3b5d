// Does the jobs with next to no tool: one tab, real input over the browser's own pipe, no checks.
import { spawn } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { awaitStep } from './in-page.mjs';

const { BENCH_BROWSER, BENCH_URL, BENCH_JOBS } = process.env;
const LONGEST_STEP = 15_000;
const FLAGS = ['--remote-debugging-pipe', '--no-sandbox', '--window-size=1280,720'];

const profile = `--user-data-dir=${mkdtempSync('profile-')}`;
const browser = spawn(BENCH_BROWSER, [...FLAGS, profile, '--disable-dev-shm-usage'], {
  stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'],
});
const waiting = new Map();
let [lastId, unread, sessionId, leaving] = [0, '', undefined, undefined];

browser.stdio[4].setEncoding('utf8').on('data', (chunk) => {
  const messages = (unread + chunk).split('\0');
  unread = messages.pop();
  for (const { id, method, params, result } of messages.map((text) => JSON.parse(text))) {
    if (id) waiting.get(id)(result);
    else if (method === 'Page.javascriptDialogOpening')
      send('Page.handleJavaScriptDialog', { accept: true });
    else if (params.frameId !== targetId) continue;
    else if (method === 'Page.frameRequestedNavigation') leaving = true;
    else if (method === 'Page.frameStoppedLoading') leaving = false;
  }
});

/** Gives nothing if the browser refuses, as it does when the page is replaced meanwhile. */
function send(method, params) {
  browser.stdio[3].write(`${JSON.stringify({ id: ++lastId, method, params, sessionId })}\0`);
  return new Promise((resolve) => waiting.set(lastId, resolve));
}

async function until(...args) {
  const expression = `(${awaitStep})(...${JSON.stringify(args)})`;
  for (;;) {
    const options = { expression, awaitPromise: true, returnByValue: true };
    const answer = await send('Runtime.evaluate', options);
    if (answer?.result.value && !leaving) return answer.result.value;
  }
}

const mouse = (type, point, more) =>
  send('Input.dispatchMouseEvent', { type, ...point, button: 'left', clickCount: 1, ...more });
const click = (point, clickCount) =>
  Promise.all(['mousePressed', 'mouseReleased'].map((type) => mouse(type, point, { clickCount })));
const key = (type, name, more) => send('Input.dispatchKeyEvent', { type, key: name, ...more });
const ENTER = { windowsVirtualKeyCode: 13, text: '\r' };

const STEPS = {
  visit: (path) => send('Page.navigate', { url: BENCH_URL + path }),
  click: async (target) => click(await until('point', target), 1),
  async doubleClick(target) {
    const point = await until('point', target);
    await Promise.all([click(point, 1), click(point, 2)]);
  },
  async dragTo(target, place) {
    const [from, to] = [await until('point', target), await until('point', place)];
    await mouse('mousePressed', from);
    for (const short of [20, 10, 0]) await mouse('mouseMoved', { ...to, x: to.x - short });
    await mouse('mouseReleased', to);
  },
  async fill(target, text) {
    await until('focus', target, 'all');
    await Promise.all([send('Input.insertText', { text }), key('keyUp', text.at(-1))]);
  },
  async press(target, name) {
    const codes = name === 'Enter' ? ENTER : { text: name };
    await until('focus', target);
    await Promise.all([key('keyDown', name, codes), key('keyUp', name, codes)]);
  },
  see: (target, text) => until('text', target, text),
  count: (target, count) => until('count', target, count),
};

const { targetId } = await send('Target.createTarget', { url: 'about:blank' });
({ sessionId } = await send('Target.attachToTarget', { targetId, flatten: true }));
await send('Page.enable');
const jobs = Object.entries(JSON.parse(BENCH_JOBS));
for (const [title, steps] of jobs) {
  for (const step of steps) {
    const limit = setTimeout(() => {
      console.error(`"${title}" did not get past ${JSON.stringify(step)}.`);
      process.exit(1);
    }, LONGEST_STEP);
    await STEPS[step[0]](...step.slice(1));
    clearTimeout(limit);
  }
  await send('Page.navigate', { url: 'about:blank' });
  await until('count', 'body *', 0);
  await Promise.all([
    send('Storage.clearDataForOrigin', { origin: BENCH_URL, storageTypes: 'all' }),
    send('Network.clearBrowserCache'),
  ]);
}
console.log(`Did ${jobs.length} jobs.`);
process.exit();
