import { elsewhere } from '../fixtures/pages';

feature('Network', { isolate: 'test' }, (context, browser, $) => {
  const get = (user, url, options) =>
    user.browser.evaluate(
      (url, options) =>
        fetch(url, options).then(
          async (response) => `${response.status} ${await response.text()}`,
          () => 'failed',
        ),
      url,
      options,
    );

  it('stubs, overrides, aborts and lets go of requests, for one user alone', () => {
    const other = context.newContext();
    browser.route('/api/*', { json: ['é'] });
    for (const user of [context, other]) user.browser.visit('/');
    get(context, '/api/items?page=2').should.equal('200 ["é"]');
    get(context, '/api/items/1').should.contain('<h1>');
    get(other, '/api/items').should.contain('<h1>');
    browser.route(/items$/, { status: 503, body: 'down' });
    get(context, '/api/items').should.equal('503 down');
    browser.route('**/ads/**', 'abort');
    get(context, '/x/ads/y/z').should.equal('failed');
    browser.unroute(/items$/);
    get(context, '/api/items').should.equal('200 ["é"]');
  });

  it("stubs a page, and another origin's API", () => {
    browser.route('/stubbed', { body: '<h1>Stub</h1>' });
    browser.visit('/stubbed');
    $('h1').should.have.text('Stub');
    browser.route(elsewhere(browser, '/api'), { json: 1 });
    get(context, elsewhere(browser, '/api'), {
      method: 'PUT',
      headers: { 'x-token': 'a' },
    }).should.equal('200 1');
  });

  it("records the status of a new user's first request, every time", () => {
    for (let user = 0; user < 8; user++) {
      const { browser } = context.newContext();
      browser.visit('/gone?status=404');
      browser.requests.map(({ status }) => status).should.eql([404]);
    }
  });

  it('records requests', () => {
    browser.route('/blocked', 'abort');
    browser.visit('/');
    get(context, '/save?status=201', { method: 'POST', headers: { 'X-Token': 'a' } });
    get(context, '/blocked');
    wait.until(() => browser.requests.every(({ status, error }) => status || error));
    const [page, save, blocked, ...others] = browser.requests;
    [page.status, save.method, save.status, save.headers['x-token'], others].should.eql([
      200,
      'POST',
      201,
      'a',
      [],
    ]);
    blocked.error.should.be.a('string');
  });
});
