import { readFileSync } from 'node:fs';
import { address, elsewhere, failureOf, isWebKit, script, timeOf } from '../fixtures/pages';

const only = (...targets) =>
  targets.includes(process.env.CONFORMANCE_TARGET ?? 'chromium') ? it : it.skip;

feature('Routes', { isolate: 'test' }, (context, browser, $) => {
  const send = (url, options) =>
    browser.evaluate(
      (url, options) =>
        fetch(url, options).then(
          async (response) => `${response.status} ${await response.text()}`,
          () => 'failed',
        ),
      url,
      options,
    );
  const post = (url, body) => send(url, { method: 'POST', body, headers: { 'X-Token': 'a' } });

  it('give a handler the request, and the test what the handler kept', () => {
    const seen = [];
    browser.route('/orders', (request) => {
      seen.push(request);
      return { status: 201, json: { ...request.json, id: seen.length } };
    });
    browser.visit('/');
    post('/orders?a=1', '{"tea":"é"}').should.equal('201 {"tea":"é","id":1}');
    send('/orders').should.equal('201 {"id":2}');
    post(elsewhere(browser, '/orders'), 'plain').should.equal('201 {"id":3}');
    seen
      .map(({ method, body, json }) => [method, body, json])
      .should.eql([
        ['POST', '{"tea":"é"}', { tea: 'é' }],
        ['GET', '', undefined],
        ['POST', 'plain', undefined],
      ]);
    [seen[0].headers['x-token'], new URL(seen[0].url).search].should.eql(['a', '?a=1']);
  });

  it('let a handler abort, or leave a request to an earlier route or the server', () => {
    browser.route('/api/stub', { body: 'stub' });
    browser.route('/api/*', ({ url }) => (url.endsWith('/no') ? 'abort' : undefined));
    browser.visit('/');
    [send('/api/no'), send('/api/stub'), send('/api/real?body=real')].should.eql([
      'failed',
      '200 stub',
      '200 real',
    ]);
  });

  it('run a handler during a visit, a wait, and between calls', async () => {
    let asked = 0;
    let heard;
    browser.route('/app', () => ({
      body: `<script>setInterval(() => fetch('/tick'), 30)</script>`,
    }));
    browser.route('/tick', () => (asked++, heard?.(), { json: 1 }));
    browser.visit('/app');
    const before = asked;
    wait.until(() => asked > before + 2);
    await new Promise((resolve) => (heard = resolve));
  });

  it('refuse the browser to a handler', () => {
    let message;
    browser.route('/api', () => void (message = failureOf(() => $('h1').text)));
    browser.visit('/api');
    message.should.contain("in a route's handler");
  });

  it('take a method, a number of times and a delay', () => {
    browser.route('/api', { body: 'any' });
    browser.route('/api', { body: 'post', method: 'post' });
    browser.route('/api', () => ({ status: 503 }), { method: 'POST', times: 2 });
    browser.route('/slow', { body: 'stub', delay: 300 });
    browser.route('/real', { delay: 300 });
    browser.visit('/');
    [post('/api'), send('/api'), post('/api'), post('/api')].should.eql([
      '503 ',
      '200 any',
      '503 ',
      '200 post',
    ]);
    timeOf(() => send('/slow').should.equal('200 stub')).should.be.above(299);
    timeOf(() => send('/real?body=real').should.equal('200 real')).should.be.above(299);
    browser.unroute('/api');
    post('/api?body=real').should.equal('200 real');
    failureOf(() => browser.route('/api', 'abort', { times: 0 })).should.contain(
      'options.times must be',
    );
  });

  it('leave a request in the log while they hold it', () => {
    browser.route('/slow', { json: 1, delay: 20_000 });
    browser.visit('/');
    context.js(`void fetch('/slow', { method: 'POST', body: 'a' })`);
    wait.until(() => browser.requests.at(-1).body === 'a');
  });

  it('apply to a page that is open, and to what it has in its cache', () => {
    const code = script('document.title = "real"', { headers: '{"cache-control":"max-age=600"}' });
    const page = address(`<script src="${code}"></script>`);
    browser.visit(page);
    browser.route('/code.js', { body: 'document.title = "stub"' });
    browser.visit(`${page}&again`);
    browser.should.have.title('stub');
  });

  it('set and clear a cookie with a redirect', () => {
    const cookieAfter = (path, cookie) => {
      browser.route(path, { status: 302, headers: { location: '/echo', 'Set-Cookie': cookie } });
      browser.visit(path);
      return JSON.parse($('pre').text).headers.cookie ?? 'none';
    };
    cookieAfter('/in', 'sid=a%20b; HttpOnly; Max-Age=60').should.equal('sid=a%20b');
    browser.cookies[0].should.include({ path: '/', httpOnly: true });
    cookieAfter('/deep/in', 'deep=1').should.equal('sid=a%20b');
    cookieAfter('/foreign', 'sid=c; Domain=example.test').should.equal('sid=a%20b');
    cookieAfter('/out', 'sid=; Path=/; Max-Age=0').should.equal('none');
    browser.cookies.map(({ name, path }) => [name, path]).should.eql([['deep', '/deep']]);
  });

  only(
    'chromium',
    'firefox',
    'webkit',
  )("apply to a popup's first page and a redirect's target, every time", () => {
    browser.route('/target', { body: 'Stub' });
    context.show(
      `<a href=/target target=_blank>Link</a><button onclick="window.open('/target')">Open</button>`,
    );
    for (const opener of ['a', 'button', 'a', 'button']) {
      const popup = browser.popup(() => $(opener).click());
      popup.$('body').should.have.text('Stub');
      popup.close();
    }
    // There it fails the test as a whole, which test/webkit checks.
    if (isWebKit) return;
    const moved = address('', { status: 302, headers: { location: '/target' } });
    for (let round = 0; round < 15; round++) send(moved).should.equal('200 Stub');
  });

  only(
    'chromium',
    'firefox',
    'webkit',
  )('apply to workers, begun before or after, and hold no other request up', () => {
    browser.visit('/');
    const ask = (name, url) =>
      browser.evaluate(
        (name, url, code) =>
          new Promise((resolve) => {
            window[name] ??= new Worker(code);
            window[name].onmessage = ({ data }) => resolve(data);
            window[name].postMessage(url);
          }),
        name,
        url,
        script('onmessage = async ({ data }) => postMessage(await (await fetch(data)).text())'),
      );
    ask('early', '/api?body=real').should.equal('real');
    browser.route('/api', { body: 'stub' });
    for (let round = 0; round < 5; round++) {
      for (const name of ['early', `late${round}`])
        [ask(name, '/api'), ask(name, '/other?body=real')].should.eql(['stub', 'real']);
    }
  });

  only('chromium')('apply to what a service worker passes on', () => {
    const worker =
      script(`oninstall = () => skipWaiting(); onactivate = (e) => e.waitUntil(clients.claim());
      onfetch = (e) => e.respondWith(fetch(e.request))`);
    context.show(`<script>navigator.serviceWorker.register(${JSON.stringify(worker)})</script>`);
    wait.until(() => context.js('!!navigator.serviceWorker.controller'));
    browser.route('/api', ({ body }) => ({ body: `stub ${body}` }));
    post('/api', 'a').should.equal('200 stub a');
  });

  it('give a link a file to download, with its name', () => {
    for (const [path, headers, name] of [
      ['/list.csv', { 'content-type': 'text/csv' }, 'list.csv'],
      ['/café.zip', { 'content-type': 'application/zip' }, 'café.zip'],
      ['/export', { 'content-disposition': 'attachment; filename=a.txt' }, 'a.txt'],
    ]) {
      browser.route(encodeURI(path), { body: 'Stub', headers });
      context.show(`<a href="${encodeURI(path)}">Save</a>`);
      const file = browser.download(() => $('a').click());
      [file.name, readFileSync(file.path, 'utf8')].should.eql([name, 'Stub']);
    }
  });

  it("block a video's request", () => {
    browser.route('/film', 'abort');
    context.show('<video src=/film></video>');
    wait.until(() => context.js(`!!document.querySelector('video').error`));
    browser.requests.slice(1).every(({ error }) => error).should.be.true;
  });

  it('refuse a WebSocket, or let it connect', () => {
    const talk = (path) =>
      browser.evaluate(
        (path) =>
          new Promise((resolve) => {
            const socket = new WebSocket(`ws://${location.host}${path}`);
            socket.onopen = () =>
              socket.send(`${socket instanceof WebSocket} ${socket.readyState}`);
            socket.addEventListener('message', ({ data }) => resolve(data));
            socket.onclose = ({ code }) => resolve(code);
          }),
        path,
      );
    browser.visit('/');
    const asked = [];
    browser.route('/shut', 'abort');
    browser.route('ws://*/asked', ({ url }) => void asked.push(url.slice(0, 3)));
    for (const page of ['open', 'next']) {
      [talk('/shut'), talk('/asked'), talk('/free')].should.eql([
        1006,
        'heard true 1',
        'heard true 1',
      ]);
      browser.visit(`/${page}`);
    }
    asked.should.eql(['ws:', 'ws:']);
  });
});

feature('Requests and responses', { isolate: 'test' }, (context, browser, $) => {
  const fetching = (url, options = '{}', then = '') => {
    context.show(`<button onclick='fetch(${JSON.stringify(url)}, ${options})${then}'>Go</button>`);
    return () => $('button').click();
  };

  it('give the request that an action caused', () => {
    const go = fetching(
      '/orders?status=201&delay=200',
      `{ method: "PUT", body: JSON.stringify({ tea: "é", n: window.n = (window.n ?? 0) + 1 }), headers: { "X-Token": "a" } }`,
    );
    go();
    const { method, status, headers, body, json } = browser.request('/orders', go);
    [method, status, headers['x-token'], body, json].should.eql([
      'PUT',
      201,
      'a',
      '{"tea":"é","n":2}',
      { tea: 'é', n: 2 },
    ]);
    browser.requests
      .map((request) => request.body)
      .should.eql([undefined, '{"tea":"é","n":1}', body]);
  });

  it('do not give an earlier request that was waiting for a connection', () => {
    const go = fetching('/orders', `{ method: "PUT", body: window.n = (window.n ?? 0) + 1 }`);
    browser.evaluate(() => {
      window.holding = new AbortController();
      for (let n = 0; n < 6; n++)
        fetch(`/never?${n}`, { signal: window.holding.signal }).catch(() => {});
    });
    go();
    const releaseAndGo = () => (context.js('holding.abort()'), go());
    browser.request('/orders', releaseAndGo).body.should.equal('2');
  });

  it('give bodies of every kind', () => {
    browser.visit('/');
    browser.evaluate(async () => {
      const form = new FormData();
      form.set('tea', 'green');
      for (const body of [
        new Blob(['b'.repeat(50_000)]),
        new URLSearchParams('a=é'),
        'x'.repeat(300_000),
        form,
      ])
        await fetch('/save', { method: 'POST', body });
    });
    const [, blob, query, long, form] = browser.requests.map(({ body }) => body);
    // WebKit does not tell what a blob holds.
    [blob?.length, query, long.length].should.eql([
      isWebKit ? undefined : 50_000,
      'a=%C3%A9',
      300_000,
    ]);
    form.should.match(/name="tea"\r\n\r\ngreen/);
  });

  it('give the response, read by the page or not, real or stubbed', () => {
    const real = address('', {
      path: '/api',
      body: '{"id":"é"}',
      status: 202,
      headers: { 'x-id': '7', 'cache-control': 'no-store' },
    });
    for (const then of [
      '',
      '.then((r) => r.json())',
      '.then((r) => r.json()).then(() => (location = "/next"))',
    ]) {
      const { status, headers, json } = browser.response('/api', fetching(real, '{}', then));
      [status, headers['x-id'], json].should.eql([202, '7', { id: 'é' }]);
    }
    browser.route('/api', { json: [1], delay: 100 });
    browser.response('/api', fetching('/api')).json.should.eql([1]);
    browser.response('/next', () => browser.visit('/next?body=page')).body.should.equal('page');
  });

  it('keep a large response, and say when one is too large', () => {
    const sized = (size) =>
      browser.response('/large', fetching(`/large?size=${size}`, '{}', '.then((r) => r.text())'));
    sized(3_000_000).body.should.have.length(3_000_000);
    const response = sized(6_000_000);
    response.status.should.equal(200);
    failureOf(() => response.body).should.contain('was not kept');
  });

  it('say when there was no such request, or it failed', () => {
    failureOf(() => browser.request('/orders', fetching('/order'))).should.match(
      /Could not get the request for \/orders: no such request had been made after 3 s.\n {2}Made:\n {4}GET http.*\/order$/,
    );
    browser.route('/down', 'abort');
    failureOf(() => browser.response('/down', fetching('/down'))).should.match(
      /GET http.*\/down failed/,
    );
  });

  it("let another origin read a stub's headers, and set several cookies", () => {
    browser.route('/items', { headers: { 'X-Total': '9', link: ['<a>', '<b>'] } });
    browser.route('/in', { headers: { 'Set-Cookie': ['a=1', 'b=2; HttpOnly'] } });
    browser.route('/on', { status: 302, headers: { location: '/', 'set-cookie': 'c=3\nd=4' } });
    browser.visit('/on');
    context.js(`fetch('/in').then(() => {})`);
    browser.cookies.map(({ name }) => name).should.have.members(['a', 'b', 'c', 'd']);
    const read = async (url) => {
      const { headers } = await fetch(url, { credentials: 'include' });
      return [headers.get('x-total'), headers.get('link')];
    };
    browser.evaluate(read, elsewhere(browser, '/items')).should.eql(['9', '<a>, <b>']);
    failureOf(() => browser.route('/', { headers: { link: 'a\nb' } })).should.contain(
      'one-line values',
    );
  });
});
