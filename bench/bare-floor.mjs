// What the browser alone costs: 20 fresh contexts load the app, with no test tool and no events but "load".
// node bare-floor.mjs <url> <browser> <flag ...>
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';

const CONTEXTS = 20;
const APP_IS_UP = `new Promise(function check(done) {
  document.querySelector('#new-todo') ? done() : setTimeout(check, 5, done);
})`;

const [url, path, ...flags] = process.argv.slice(2);
const browser = spawn(path, flags, {
  stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'],
});
const [, , , toBrowser, fromBrowser] = browser.stdio;

const heard = new EventEmitter();
let unfinished = '';
fromBrowser.setEncoding('utf8').on('data', (chunk) => {
  const texts = (unfinished + chunk).split('\0');
  unfinished = texts.pop();
  for (const message of texts.map((text) => JSON.parse(text)))
    heard.emit(String(message.id ?? message.method), message);
});

let lastId = 0;
async function send(method, params, sessionId) {
  const id = ++lastId;
  toBrowser.write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
  const [{ result, error }] = await once(heard, String(id));
  if (error) throw new Error(`${method}: ${error.message}`);
  return result;
}

for (let count = 0; count < CONTEXTS; count++) {
  const { browserContextId } = await send('Target.createBrowserContext');
  const tab = { url: 'about:blank', browserContextId, width: 1280, height: 720 };
  const { targetId } = await send('Target.createTarget', tab);
  const { sessionId } = await send('Target.attachToTarget', { targetId, flatten: true });
  await send('Page.enable', {}, sessionId);
  await Promise.all([
    once(heard, 'Page.loadEventFired'),
    send('Page.navigate', { url }, sessionId),
  ]);
  await send('Runtime.evaluate', { expression: APP_IS_UP, awaitPromise: true }, sessionId);
  send('Target.disposeBrowserContext', { browserContextId });
}
console.log(`${CONTEXTS} loaded`);
send('Browser.close');
