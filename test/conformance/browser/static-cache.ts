import { randomUUID } from 'node:crypto';
import { elsewhere } from '../fixtures/pages';

const FOR_LONG = { 'cache-control': 'max-age=600' };
const SCRIPT = ['text/javascript', 'window.word = "plain"'];
const TAGS = {
  script: [(url) => `<script src="${url}"></script>`, ...SCRIPT],
  style: [(url) => `<link rel=stylesheet href="${url}">`, 'text/css', 'body { color: red }'],
  image: [
    (url) => `<img src="${url}">`,
    'image/svg+xml',
    '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>',
  ],
  frame: [(url) => `<iframe src="${url}"></iframe>`, 'text/html', 'Hello'],
  fetch: [(url) => `<script>fetch('${url}').then((answer) => answer.text())</script>`, ...SCRIPT],
};

feature("cache: 'static'", { isolate: 'test', cache: 'static' }, (context, browser) => {
  function fileOf(kind, headers = {}, own = {}) {
    const [tag, type, body] = TAGS[kind];
    const counted = randomUUID();
    const all = JSON.stringify({ 'content-type': type, ...FOR_LONG, ...headers });
    const url = `/file?${new URLSearchParams({ counted, body, headers: all, ...own })}`;
    const count = () => Number(context.http.get(`/count?of=${counted}`).body);
    return { url, html: tag(url), count };
  }

  function load(user, ...files) {
    user.show(files.map(({ html }) => html).join(''));
    user.$('body').whenIdle.should.exist;
    return user;
  }

  /** The test's own user loads them first, and then a second one, who is given. */
  function loadTwice(...files) {
    load(context, ...files);
    return load(context.newContext({ cache: 'static' }), ...files);
  }

  it('asks the server once for a script, a style and an image, for those who have the option', () => {
    const files = ['script', 'style', 'image'].map((kind) => fileOf(kind));
    loadTwice(...files)
      .js('[word, getComputedStyle(document.body).color, document.images[0].naturalWidth]')
      .should.eql(['plain', 'rgb(255, 0, 0)', 9]);
    files.map(({ count }) => count()).should.eql([1, 1, 1]);
    load(context.newContext({ cache: 'none' }), ...files);
    files.map(({ count }) => count()).should.eql([2, 2, 2]);
  });

  it("shares no page, no answer to a fetch, and nothing that may be one user's", () => {
    const files = {
      'a page': fileOf('frame'),
      'an answer to a fetch': fileOf('fetch'),
      'what varies by cookie': fileOf('script', { vary: 'Accept-Encoding, Cookie' }),
      'what sets a cookie': fileOf('script', {
        'set-cookie': 'a=1',
        'cache-control': 'public, max-age=600',
      }),
      'what is private': fileOf('script', { 'cache-control': 'private, max-age=600' }),
    };
    loadTwice(...Object.values(files));
    Object.keys(files)
      .filter((name) => files[name].count() !== 2)
      .should.eql([]);
  });

  it('keeps the meaning of a script in another encoding', () => {
    const headers = { 'content-type': 'text/javascript; charset=windows-1252' };
    loadTwice(fileOf('script', headers, { body: 'window.word = "é"' }))
      .js('word')
      .should.equal('Ã©');
  });

  it('gives way to a route, and keeps nothing of it', () => {
    const file = fileOf('script');
    const stub = {
      body: 'window.word = "stub"',
      headers: { 'content-type': 'text/javascript', ...FOR_LONG },
    };
    browser.route('/file*', stub);
    load(context, file).js('word').should.equal('stub');
    load(context.newContext({ cache: 'static' }), file)
      .js('word')
      .should.equal('plain');
    load(context, file).js('word').should.equal('stub');
  });

  it('gives nothing to another origin that may not read it, nor to a user who is offline', () => {
    const files = [fileOf('script'), fileOf('script')];
    load(context, ...files);
    const [one, other] = files.map(({ url }) => new URL(url, browser.url).href);
    const second = context.newContext({ cache: 'static' }).browser;
    const loads = (attributes) =>
      second.evaluate(
        (attributes) =>
          new Promise((resolve) => {
            const handlers = { onload: () => resolve(true), onerror: () => resolve(false) };
            document.head.append(
              Object.assign(document.createElement('script'), attributes, handlers),
            );
          }),
        attributes,
      );
    second.visit(elsewhere(browser, '/'));
    loads({ src: one, type: 'module' }).should.be.false;
    second.setOffline();
    loads({ src: other }).should.be.false;
  });
});
