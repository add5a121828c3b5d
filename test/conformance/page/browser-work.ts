import { address, needs, RAN_OUT, script, waitOf } from '../fixtures/pages';
import { once, shopOf } from '../fixtures/shop';

/** One of these steps may be over before anything looks, so they are taken for a while. */
const repeatedly = (step) => `for (const end = Date.now() + 300; Date.now() < end; ) { ${step} }`;
const blob = (text, type) => `URL.createObjectURL(new Blob(['${text}'], { type: '${type}' }))`;
const inShadow = `const host = out.appendChild(document.createElement('div')), root = host.attachShadow({ mode: 'closed' });
  root.innerHTML = '<p style="transition: opacity 400ms">Paying'; const p = root.firstChild; p.offsetTop;`;

feature('Work that the browser does for a script', { isolate: 'test' }, (context, browser, $) => {
  const { shop, pay, expectDeclined, roundsHeldUp } = shopOf(context);

  for (const [name, code] of Object.entries({
    'a signal that times out': `await ${once('AbortSignal.timeout(400)', 'abort')}`,
    'a wait on shared memory': `const { buffer } = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true });
      await Atomics.waitAsync(new Int32Array(buffer), 0, 0, 400).value`,
    locks: repeatedly(`await navigator.locks.request('till', () => {})`),
    broadcasts: `const [from, to] = [1, 2].map(() => new BroadcastChannel('till'));
      ${repeatedly(`from.postMessage(0); await ${once('to', 'message')}`)}`,
    'a file that is read as a stream': repeatedly(
      `const reader = new Blob([new Uint8Array(4e6)]).stream().pipeThrough(new TransformStream()).getReader();
      while (!(await reader.read()).done);`,
    ),
    'a file that is iterated over': repeatedly(
      'for await (const chunk of new Blob([new Uint8Array(4e6)]).stream());',
    ),
    'a preview of a picture': `const url = ${blob('<svg xmlns="http://www.w3.org/2000/svg"/>', 'image/svg+xml')};
      ${repeatedly(`const picture = new Image(); picture.src = url; await ${once('picture', 'load')}`)}`,
    'a module that it has made': repeatedly(`await import(${blob('', 'text/javascript')})`),
    'sound that is rendered': repeatedly(
      'await new OfflineAudioContext(2, 44100 * 20, 44100).startRendering()',
    ),
    'steps through the history': `history.pushState(0, '');
      for (let step = 0; step < 30; step++) { history[step % 2 ? 'forward' : 'back'](); await ${once('window', 'popstate')} }`,
    'a smooth scroll': `out.style.height = '4000px'; scrollTo({ top: 3000, behavior: 'smooth' }); await ${once('document', 'scrollend')}`,
    'elements that are observed in turn': repeatedly(
      `for (const Observer of [ResizeObserver, IntersectionObserver]) {
        let observer; await new Promise((go) => (observer = new Observer(go)).observe(b)); observer.disconnect(); }`,
    ),
    'a socket that opens': repeatedly(
      `const socket = new WebSocket('/live'); await ${once('socket', 'open')}; socket.close()`,
    ),
    'an event stream that opens': `await ${once(`new EventSource('/stream?delay=400')`, 'open')}`,
    'a view transition': `await document.startViewTransition(() => (out.textContent = 'Paying')).finished`,
    'a transition in a shadow root': `${inShadow} p.style.opacity = 0.5; await ${once('p', 'transitionend')}`,
    'an animation in a shadow root': `${inShadow} await new Promise((go) => (p.animate({ opacity: 0.5 }, 400).onfinish = go))`,
  })) {
    it(`is waited for behind ${name}`, function () {
      if (code.includes('for await')) needs(this, browser, 'ReadableStream.prototype.values');
      if (code.includes('scrollend')) needs(this, browser, `'onscrollend' in window`);
      shop(`${code}; decline()`);
      pay();
      expectDeclined();
    });
  }

  it("is waited for behind a service worker's answer", () => {
    const work = script('onmessage = ({ source }) => setTimeout(() => source.postMessage(0), 400)');
    shop(
      'worker.postMessage(0)',
      `let worker; navigator.serviceWorker.onmessage = decline; navigator.serviceWorker.register(${JSON.stringify(work)});
      navigator.serviceWorker.ready.then(({ active }) => ((worker = active), (document.title = 'ready')))`,
    );
    browser.should.have.title('ready');
    pay();
    expectDeclined();
  });

  it("is waited for behind another tab's answer to a broadcast", () => {
    const CHANNEL = `const channel = new BroadcastChannel('till');`;
    shop('channel.postMessage(0)', `${CHANNEL} channel.onmessage = decline`);
    browser
      .newTab()
      .visit(
        address(
          `<script>${CHANNEL} channel.onmessage = () => setTimeout(() => channel.postMessage(0), 400)</script>`,
        ),
      );
    pay();
    expectDeclined();
  });

  it('holds nothing up where it is a write to the clipboard that the page gives no value', () => {
    shop(
      `navigator.clipboard.write([new ClipboardItem({ 'text/plain': new Promise(() => {}) })]).catch(() => {})`,
    );
    pay();
    waitOf($).should.not.contain(RAN_OUT);
  });

  it('does not hold a wait up to its end where it never comes', () => {
    shop(`history.forward(); for (const tab of [1, 2]) navigator.locks.request('leader', () => new Promise(() => {}));
      new ReadableStream().getReader().read(); new BroadcastChannel('till').postMessage(0)`);
    pay();
    waitOf($).should.not.contain(RAN_OUT);
  });

  for (const [name, tick] of Object.entries({
    scrolls: 'scrollBy(0, 1)',
    'observes an element': 'new ResizeObserver((_, observer) => observer.disconnect()).observe(b)',
    'takes a lock': `navigator.locks.request('till', () => ask(20))`,
  })) {
    it(`holds nothing up where an older ticker ${name}`, function () {
      if (name === 'scrolls') needs(this, browser, `'onscrollend' in window`);
      shop(
        '',
        `out.style.height = '9000px'; b.style.position = 'fixed'; setInterval(() => { ${tick} }, 60)`,
      );
      roundsHeldUp(2).should.equal(0);
    });
  }
});
