import { gzipSync, deflateRawSync, brotliCompressSync } from 'node:zlib';
import { address, elsewhere, failureOf, gap, isWebKit } from '../fixtures/pages';

const api = (body, headers) =>
  address('', { path: '/api', body, headers: { 'content-type': 'application/json', ...headers } });
/** The server's answer as these very bytes. */
const raw = (head, body = '') =>
  `/raw?${new URLSearchParams({ bytes: Buffer.concat([Buffer.from(head), Buffer.from(body)]).toString('base64') })}`;

feature('Real answers', (context, browser) => {
  const fetched = (url, options) =>
    browser.evaluate(
      (url, options) =>
        fetch(url, options).then(async (answer) => `${answer.status} ${await answer.text()}`),
      url,
      options,
    );
  const echoOf = (body) => JSON.parse(/<pre>(.*)<\/pre>/s.exec(body)[1].replaceAll('&amp;', '&'));
  beforeEach(() => context.show(''));

  const ok = (lines) => `HTTP/1.1 200 OK\r\ncontent-type: text/plain\r\n${lines}\r\n\r\n`;
  it('are taken by context.http as a page takes them', () => {
    for (const [name, url] of Object.entries({
      'long headers': raw(ok(`x-long: ${'x'.repeat(30_000)}`), 'hello'),
      'raw deflate': raw(ok('content-encoding: deflate'), deflateRawSync('hello')),
      'two packings': raw(ok('content-encoding: br, GZIP'), gzipSync(brotliCompressSync('hello'))),
      'gzip with no end': raw(ok('content-encoding: gzip'), gzipSync('hello').subarray(0, -8)),
      'an unknown packing': raw(ok('content-encoding: utf-8'), 'hello'),
      'a repeated location': raw(
        `HTTP/1.1 302 Found\r\n${`location: ${raw(ok('a: b'), 'hello')}\r\n`.repeat(2)}content-length: 0\r\nconnection: close\r\n\r\n`,
      ),
      'early hints': raw(`HTTP/1.1 103 Early Hints\r\n\r\n${ok('content-length: 5')}`, 'hello'),
      'a 100 Continue': raw(`HTTP/1.1 100 Continue\r\n\r\n${ok('content-length: 5')}`, 'hello'),
      'HTTP 1.0': raw('HTTP/1.0 200\r\n\r\n', 'hello'),
      'a byte order mark': raw(ok('a: b'), '\ufeffhello'),
    })) {
      if (!isWebKit || name !== 'two packings') fetched(url).should.equal('200 hello', name);
      context.http.get(url).body.should.equal('hello', name);
    }
    const url = api('\ufeff{"a":1}');
    browser.response('/api', () => fetched(url)).json.should.eql({ a: 1 });
  });

  it('come to head, to an address with a password or a query, and to a form with files', () => {
    context.http.head(api('[]', { 'x-id': '7' })).should.deep.include({ status: 200, body: '' });
    context.http.get(`${context.baseUrl.replace('//', '//ann:let%20me%20in@')}/private`).ok.should
      .be.true;
    const { url } = context.http.get('/a?b=1', { query: { c: ['é&', 2] } });
    url.should.equal(`${context.baseUrl}/a?b=1&c=%C3%A9%26&c=2`);
    const multipart = {
      'a"': 'é\n',
      file: [
        { name: 'ö".csv', content: 'x,1' },
        { name: 'b', content: Buffer.from('2') },
      ],
    };
    const { headers, body } = echoOf(context.http.post('/echo', { multipart }).body);
    const parse = async (body, type) =>
      Promise.all(
        [...(await new Response(body, { headers: { 'content-type': type } }).formData())].map(
          async ([name, value]) =>
            [name, value.name, value.type, value.text ? await value.text() : value].join('|'),
        ),
      );
    return parse(body, headers['content-type']).then((fields) =>
      fields.should.eql([
        'a"|||é\r\n',
        'file|ö".csv|text/csv|x,1',
        'file|b|application/octet-stream|2',
      ]),
    );
  });

  it('keep a cookie partitioned, and lose a length with the body at a 303', () => {
    const user = context.newContext();
    const cookies = ['a=1; Secure; SameSite=None; Partitioned', 'b=2; Secure'];
    user.http.get(elsewhere(browser, address('', { headers: { 'set-cookie': cookies } })));
    user.browser.cookies
      .map(({ name, partition }) => `${name} ${partition}`)
      .should.have.members([isWebKit ? 'a undefined' : 'a http://localhost', 'b undefined']);
    const seeOther = address('', { status: 303, headers: { location: '/echo' } });
    const { body } = user.http.post(seeOther, { body: 'abc', headers: { 'content-length': '3' } });
    echoOf(body).should.include({ method: 'GET', body: '' });
  });

  it('are fetched by a handler, altered and given back', () => {
    const url = api('{"id":12345678901234567890,"n":1}');
    const through = (alter) => {
      browser.route('/api', (request) => alter(request.fetch()));
      return fetched(url);
    };
    through((real) => ({ ...real, status: 201 })).should.equal(
      '201 {"id":12345678901234567890,"n":1}',
    );
    through((real) => ({ ...real, json: { n: real.json.n + 1 } })).should.equal('200 {"n":2}');
    through((real) => ({ ...real, body: 'é' })).should.equal('200 é');
    through((real) => (delete real.json.id, real)).should.equal('200 {"n":1}');
    browser.unroute('/api');
  });

  it("are fetched with the page's request and cookies, for many at once, and keep their bytes", () => {
    browser.route(/\/(echo|raw)/, (request) => request.fetch());
    context.js(`document.cookie = 'who=ann'`);
    const echo = echoOf(fetched('/echo', { method: 'PUT', body: 'é', headers: { 'x-a': '1' } }));
    [echo.method, echo.body, echo.headers['x-a'], echo.headers.cookie].should.eql([
      'PUT',
      'é',
      '1',
      'who=ann',
    ]);
    const url = raw(ok('content-encoding: gzip'), gzipSync(Buffer.from([255, 0, 200])));
    const bytesOf = (url) =>
      Promise.all([1, 2, 3].map(async () => String(await (await fetch(url)).bytes())));
    browser.evaluate(bytesOf, url).should.eql(Array(3).fill('255,0,200'));
    browser.unroute(/\/(echo|raw)/);
  });

  it('say why they cannot be fetched', () => {
    const failures = [];
    browser.route(
      '/hang-up',
      (request) => (failures.push(failureOf(request.fetch)), { status: 502 }),
    );
    fetched('/hang-up').should.equal('502 ');
    browser.evaluate(() =>
      fetch('/hang-up', { method: 'POST', body: new Uint8Array([255]) }).then(() => 0),
    );
    failures[0].should.match(/^Could not fetch GET .*hang-up: .* did not answer/);
    failures[1].should.contain('its body has files or bytes');
  });
});

feature('A stub in parts', (context, browser, $) => {
  const skipThroughAnEndpoint = (test) =>
    gap(
      test,
      'grid',
      () => browser.route('/chat', { parts: [] }),
      'cannot be given a body in parts',
    );

  it('comes piece by piece, from any origin, and is waited for', function () {
    skipThroughAnEndpoint(this);
    const parts = [{ body: 'Hel' }, { body: Buffer.from('lo'), delay: 700 }];
    browser.route('/chat', {
      status: 201,
      headers: { 'content-type': 'text/plain', 'x-id': '7', 'set-cookie': 'a=1' },
      parts,
    });
    for (const url of ['/chat', 'https://api.example.test/chat']) {
      context.show(`<button id=b>Ask</button><p id=out></p><script>b.onclick = async () => {
        const answer = await fetch('${url}', { method: 'POST', body: '{}', headers: { 'content-type': 'application/json' } });
        document.title = answer.status + answer.headers.get('x-id');
        await answer.body.pipeThrough(new TextDecoderStream()).pipeTo(new WritableStream({ write: (text) => out.append('[' + text + ']') })) }</script>`);
      $('#b').click();
      $('#out').whenIdle.now.should.have.text('[Hel][lo]');
      browser.should.have.title('2017');
    }
    const chats = browser.requests.filter(({ method }) => method === 'POST');
    chats
      .map(({ url, status }) => `${new URL(url).pathname} ${status}`)
      .should.eql(['/chat 201', '/chat 201']);
    context.js('document.cookie').should.equal('a=1');
  });

  it('serves an event stream, from a handler too, to a page of any site', function () {
    skipThroughAnEndpoint(this);
    const parts = ['a', 'b'].map((data) => ({ body: `data: ${data}\n\n`, delay: 100 }));
    browser.route('/news', () => ({ headers: { 'content-type': 'text/event-stream' }, parts }));
    browser.route('/ticker', {
      body: `<p id=out></p><script>const news = new EventSource('/news');
      news.onmessage = ({ data }) => out.append(data); news.onerror = () => news.close()</script>`,
    });
    browser.visit('https://shop.example.test/ticker');
    $('#out').should.have.text('ab');
  });

  it('takes no other body', () => {
    failureOf(() => browser.route('/a', { parts: [], body: '' })).should.contain(
      'in place of body',
    );
    failureOf(() => browser.route('/a', { parts: ['x'] })).should.contain(
      'response.parts[0] must be an object',
    );
  });
});
