import { failureOf, isWebKit, script } from '../fixtures/pages';

const target = process.env.CONFORMANCE_TARGET ?? 'chromium';

feature('Offline', { isolate: 'test' }, (context, browser) => {
  const heard = () => browser.whenIdle.evaluate(() => window.heard);

  it('holds what an open WebSocket sends, until the user is back', () => {
    context.show(`<script>heard = []; socket = new WebSocket('ws://' + location.host);
      socket.onopen = () => (document.title = 'open'); socket.onmessage = ({ data }) => heard.push(data)</script>`);
    browser.should.have.title('open');
    browser.setOffline(true);
    context.js(`socket.send('a'), socket.send('b')`);
    heard().should.eql([]);
    browser.setOffline(false);
    wait.until(() => heard().should.eql(['heard a', 'heard b']));
  });

  it('holds what an open EventSource brings', () => {
    const to = `offline-${process.pid}`;
    context.show(`<script>heard = []; source = new EventSource('/events?to=${to}');
      source.onopen = () => (document.title = 'open'); source.onmessage = ({ data }) => heard.push(data);
      source.addEventListener('news', ({ data }) => heard.push(data))</script>`);
    browser.should.have.title('open');
    browser.setOffline(true);
    context.newContext().browser.visit(`/send?to=${to}`);
    heard().should.eql([]);
    // WebKit breaks the connection, as a lost network does.
    if (isWebKit) return context.js('source.readyState === source.OPEN').should.equal(false);
    browser.setOffline(false);
    wait.until(() => heard().should.eql(['1', '2']));
  });

  it("cuts off a worker's WebSocket, or fails", () => {
    const worker =
      script(`socket = new WebSocket('ws://' + location.host); socket.onopen = () => postMessage('open');
      socket.onmessage = ({ data }) => postMessage(data); onmessage = () => socket.send('a')`);
    context.show(
      `<script>heard = []; worker = new Worker('${worker}'); worker.onmessage = ({ data }) => heard.push(data)</script>`,
    );
    wait.until(() => heard().should.eql(['open']));
    if (target === 'firefox' || isWebKit)
      return failureOf(() => browser.setOffline(true)).should.contain(
        "cannot cut off a worker's WebSocket",
      );
    browser.setOffline(true);
    context.js('worker.postMessage(0)');
    heard().should.eql(['open']);
  });

  (target === 'grid' ? it.skip : it)('cuts off a shared worker', () => {
    const worker = script(`onconnect = ({ ports: [port] }) => (port.onmessage = () =>
      fetch('/api').then(() => 'reached', () => 'failed').then((outcome) => port.postMessage(outcome)))`);
    context.show(`<script>const { port } = new SharedWorker('${worker}');
      ask = () => new Promise((resolve) => { port.onmessage = ({ data }) => resolve(data); port.postMessage(0) })</script>`);
    for (const offline of [false, true, false]) {
      browser.setOffline(offline);
      context.js('ask()').should.equal(offline ? 'failed' : 'reached');
    }
  });

  it('fails a step back to a page that cannot be reached', () => {
    context.show('<p>First', { headers: { 'cache-control': 'no-store' } });
    browser.visit('/second');
    browser.setOffline(true);
    failureOf(() => browser.back()).should.contain('could not be reached');
  });
});
