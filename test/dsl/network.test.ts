import {
  expectExit,
  freePort,
  PAGE_SERVER,
  PAGES_ENV,
  project,
  requireCommands,
} from '../support/project';

const SHOP = `/page?${new URLSearchParams({
  html: `<h1>Shop</h1><button id=pay>Pay</button><button id=hang>Hang</button><p id=out></p><script>
    pay.onclick = async () => { out.textContent = 'Paying'; await fetch('/pay?delay=400'); out.textContent = 'Declined'; };
    hang.onclick = () => fetch('/never');</script>`,
})}`;

const withFeature = (body, files = {}) =>
  project({
    'env.js': PAGES_ENV,
    'features/a.js': `feature('A', { isolate: 'test' }, (context, browser, $) => {\n${body}\n});`,
    ...files,
  });

describe('A .spec observation', () => {
  it('looks when the page has dealt with the click, or with after at a loading state', async () => {
    const spec = (...lines) => `visit '${SHOP}':\n  click button 'Pay'\n  ${lines.join('\n  ')}\n`;
    const run = await project({
      'env.js': PAGES_ENV,
      'features/a.spec': spec("text 'Declined' doesNotExist"),
      'features/b.spec': spec("text 'Shop' exists", "text 'Declined' exists"),
      'features/c.spec': spec(
        "after text 'Paying' exists",
        "after text 'Declined' doesNotExist",
      ).replace('400', '2500'),
    }).results('-j 1');
    run.tests.map((test) => test[0]).should.eql(['✗', '✓', '✓', '✓', '✓']);
  });
});

describe('A request that never ends', () => {
  it("is named in the report's step", async () => {
    const made = withFeature(
      `it('goes on', () => { browser.visit('${SHOP}'); $('#hang').click(); $('.error').should.not.be.present; });`,
    );
    expectExit(await made.run('--wait 300 -R html'), 0);
    made
      .read('specford-results/report.html')
      .should.match(
        /not to be present \(went on after 300 ms without an answer to GET http[^)]*never \(begun at http[^)]*\/page:3\)\)/,
      );
  });
});

describe('A route', () => {
  it('fails its test, at its own line, when its handler throws or gives no answer', async () => {
    const run = await withFeature(
      [
        `() => { throw new Error('broken'); }`,
        'async () => ({ json: 1 })',
        '() => ({ jsno: 1 })',
        `() => $('h1').click()`,
      ]
        .map(
          (handler) =>
            `it('fails', () => { browser.route('/api', ${handler});\ntry { browser.visit('/api'); } catch {} });`,
        )
        .join('\n') + `\nit('is not affected', () => browser.visit('/api'));`,
    ).results();
    run.tests.map((test) => test[0]).should.eql(['✗', '✗', '✗', '✗', '✓']);
    run.json.failures
      .map(({ err }) => /a\.js:(\d+)/.exec(err.stack)[1])
      .should.eql(['2', '4', '6', '8']);
    ['broken', 'cannot be async', 'Did you mean "json"', "in a route's handler"].forEach(
      (words, index) => run.errors[index].should.contain(words),
    );
  });

  it('is asked while the test waits for mail', async () => {
    const server = { command: PAGE_SERVER };
    const mail = { smtp: { port: await freePort() } };
    const run = await withFeature(
      `it('is asked', () => {
        let asked = 0;
        browser.route('/tick', () => void asked++);
        browser.visit('/');
        browser.evaluate(() => void setInterval(() => fetch('/tick'), 50));
        expect(() => context.inbox.waitFor({}, { for: 1500 })).to.throw('none came within 1.5 s');
        asked.should.be.above(3);
      });`,
      { 'env.js': `exports.config = ${JSON.stringify({ server, mail })};` },
    ).results();
    [run.errors, run.tests].should.eql([[], ['✓ is asked']]);
  });

  const behindServiceWorker = (onFetch) =>
    withFeature(`it('asks', () => {
      browser.visit('/');
      browser.evaluate((code) => void navigator.serviceWorker.register(code), '/sw.js?' + new URLSearchParams({
        headers: '{"content-type":"text/javascript"}',
        body: 'oninstall = () => skipWaiting(); onactivate = (e) => e.waitUntil(clients.claim()); onfetch = (e) => e.respondWith(${onFetch})',
      }));
      wait.until(() => browser.evaluate(() => !!navigator.serviceWorker.controller));
      browser.route('/api', { json: 1 });
      browser.evaluate(() => fetch('/api').then((response) => response.text()));
    });`);

  it('fails its test when a service worker answers in its place', async () => {
    const { errors } = await behindServiceWorker('new Response("own")').results();
    errors.join().should.match(/^The route \/api did not apply to GET http.*service worker/);
  });

  it('fails its test in Firefox when a service worker passes the request on', async function () {
    requireCommands(this, 'firefox|firefox-esr');
    const { errors } = await behindServiceWorker('fetch(e.request)').results('--browser firefox');
    errors.join().should.match(/^The route \/api did not apply to GET http.*service worker/);
  });

  it("fails its test in Chromium when it matches a worker's WebSocket", async () => {
    const { errors } = await withFeature(`it('connects', () => {
      browser.route('/live', 'abort');
      browser.visit('/');
      browser.evaluate(() => new Promise((onmessage) => Object.assign(new Worker(URL.createObjectURL(
        new Blob(['new WebSocket("ws://' + location.host + '/live").onopen = () => postMessage(0)']))), { onmessage: () => onmessage() })));
    });`).results();
    errors.join().should.contain("a worker's WebSocket cannot be routed");
  });
});

describe('The script of a worker that is ended before it comes', () => {
  it('holds no action up', async () => {
    const html = `<button onclick="new Worker('/w.js?delay=200').terminate()">Go</button>`;
    // A wait that was sat out would outlast the test.
    const run = await withFeature(`it('clicks', () => {
      browser.visit(${JSON.stringify(`/?${new URLSearchParams({ html })}`)});
      $('button').waiting(60_000).click().click().click();
    });`).run();
    expectExit(run, 0);
  });
});
