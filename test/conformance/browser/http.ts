import { address, failureOf } from '../fixtures/pages';

feature('context.http', { isolate: 'test' }, (context, browser, $) => {
  const echoOf = ({ body }) =>
    JSON.parse(/<pre>(.*)<\/pre>/s.exec(body)[1].replaceAll('&lt;', '<').replaceAll('&amp;', '&'));
  const setting = (cookies, more) =>
    address('', { ...more, headers: { 'set-cookie': cookies, ...more?.headers } });

  it('sends each method, with each kind of content', () => {
    const sent = (method, options) => {
      const { method: seen, headers, body } = echoOf(context.http[method]('/echo', options));
      return [seen, headers['content-type'], body];
    };
    sent('get').should.eql(['GET', undefined, '']);
    sent('post', { json: { a: 'é' } }).should.eql(['POST', 'application/json', '{"a":"é"}']);
    sent('put', { form: { a: ['1&', 2], b: 'é' } }).should.eql([
      'PUT',
      'application/x-www-form-urlencoded',
      'a=1%26&a=2&b=%C3%A9',
    ]);
    sent('patch', { body: Buffer.from('x'), headers: { 'Content-Type': 'a/b' } }).should.eql([
      'PATCH',
      'a/b',
      'x',
    ]);
    sent('delete', { json: null }).should.eql(['DELETE', 'application/json', 'null']);
  });

  it('gives the answer, whatever its status', () => {
    const path = address('', { body: '{"id":"é"}', status: 404, headers: { 'X-Id': '7' } });
    const { status, ok, headers, body, json, url } = context.http.get(path);
    [status, ok, headers['x-id'], body, json].should.eql([
      404,
      false,
      '7',
      '{"id":"é"}',
      { id: 'é' },
    ]);
    url.should.equal(context.baseUrl + path);
    context.http.get('/').should.include({ status: 200, ok: true, json: undefined });
  });

  it("shares its user's cookies both ways, and no other's", () => {
    const bob = context.newContext('bob');
    context.http.get(setting(['a=1; HttpOnly', 'b=2; Path=/other', 'c=3; Path=/ech', 'gone=1']));
    browser.visit('/echo');
    JSON.parse($('pre').text).headers.cookie.split('; ').should.have.members(['a=1', 'gone=1']);
    context.js(`document.cookie = 'd=4'`);
    context.http.get(setting(['gone=; Max-Age=0', 'alien=1; Domain=example.test']));
    echoOf(context.http.get('/echo'))
      .headers.cookie.split('; ')
      .should.have.members(['a=1', 'd=4']);
    echoOf(bob.http.get('/echo')).headers.should.not.have.property('cookie');
    const otherHost = context.baseUrl.replace('127.0.0.1', 'localhost');
    echoOf(context.http.get(`${otherHost}/echo`)).headers.should.not.have.property('cookie');
  });

  it('follows redirects as a browser does', () => {
    const redirect = (status, location) =>
      setting([`s=${status}`], { status, headers: { location } });
    const options = { json: 1, headers: { authorization: 'Bearer a' } };
    const seeOther = echoOf(context.http.post(redirect(303, '/echo'), options));
    [seeOther.method, seeOther.body, seeOther.headers.cookie].should.eql(['GET', '', 's=303']);
    const away = `${context.baseUrl.replace('127.0.0.1', 'localhost')}/echo`;
    const moved = echoOf(context.http.post(redirect(307, away), options));
    [moved.method, moved.body, moved.headers.authorization].should.eql(['POST', '1', undefined]);
  });

  it("has its user's options", () => {
    const httpCredentials = { username: 'ann', password: 'let me in' };
    const ann = context.newContext({
      locale: 'de-DE',
      headers: { 'X-Team': 'a' },
      httpCredentials,
    });
    const { headers } = echoOf(ann.http.post('/echo'));
    headers.should.include({ 'accept-language': 'de-DE', 'x-team': 'a', origin: context.baseUrl });
    headers.should.not.have.property('authorization');
    headers['user-agent'].should.equal(ann.js('navigator.userAgent'));
    [ann, context].map(({ http }) => http.get('/private').status).should.eql([200, 401]);
  });

  it('does not overtake the last action', () => {
    const slow = setting(['saved=1'], { delay: 300 });
    context.show(`<button onclick='fetch(${JSON.stringify(slow)})'>Save</button>`);
    $('button').click();
    echoOf(context.http.get('/echo')).headers.cookie.should.equal('saved=1');
  });

  it('says what is wrong', () => {
    failureOf(() => context.http.get('/hang-up')).should.match(
      /^Could not send GET http.*\/hang-up: 127.0.0.1:\d+ did not answer \(socket hang up\)\.$/,
    );
    failureOf(() => context.http.post('/', { body: {} })).should.contain('use json');
    failureOf(() => context.http.post('/', { json: 1, body: '' })).should.contain('not several');
    failureOf(() => context.http.post('/', { data: 1 })).should.contain('has no key "data"');
    failureOf(() => context.http.get('/', { headers: { a: 'b\r\nc: d' } })).should.contain(
      'one-line',
    );
  });
});
