import { address, elsewhere, isWebKit } from '../fixtures/pages';

feature('Saved state', { isolate: 'test' }, (context, browser) => {
  const restored = () =>
    context.newContext({ state: JSON.parse(JSON.stringify(context.saveState())) });

  it('carries session storage', () => {
    browser.visit('/');
    context.js(`void (sessionStorage.token = 'é')`);
    const again = restored();
    again.browser.url.should.equal('about:blank');
    again.show('<script>document.title = sessionStorage.token</script>');
    again.browser.should.have.title('é');
    again.browser.requests.should.have.length(1);
    again.js('sessionStorage.clear()');
    again.browser.reload();
    again.browser.should.have.title('undefined');
  });

  it('is saved from a page that has no storage of its own', () => {
    browser.visit('/');
    context.js(`void (localStorage.theme = 'dark')`);
    browser.visit(address('', { body: '{}', headers: { 'content-type': 'application/json' } }));
    Object.values(context.saveState().localStorage).should.eql([{ theme: 'dark' }]);
  });

  it('carries databases with their indexes and every type of value, from a site left earlier', () => {
    browser.visit('/');
    const home = browser.url;
    browser.evaluate(async (keepsFiles) => {
      const key = await crypto.subtle.generateKey({ name: 'AES-GCM', length: 128 }, true, [
        'encrypt',
      ]);
      const opening = indexedDB.open('auth', 3);
      opening.onupgradeneeded = () => {
        const users = opening.result.createObjectStore('users', {
          keyPath: 'id',
          autoIncrement: true,
        });
        users.createIndex('name', 'name', { unique: true });
        users.put({
          name: 'Ann',
          values: [
            new Date(5),
            /a/i,
            new Map([[1, new Set([2n])]]),
            NaN,
            undefined,
            null,
            { $type: 'Date' },
          ],
          bytes: new Uint16Array([1, 2, 300]).subarray(1),
          file: keepsFiles ? new File(['é'], 'a.txt', { type: 'text/plain' }) : undefined,
          key,
        });
        opening.result.createObjectStore('plain').put('x', [new Date(1), 'b']);
      };
      await new Promise((resolve) => (opening.onsuccess = resolve));
    }, !isWebKit);
    browser.visit(elsewhere(browser, '/'));
    const again = restored();
    again.browser.visit(home);
    again.browser
      .evaluate(async () => {
        const result = (request) =>
          new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
        const database = await result(indexedDB.open('auth'));
        const store = (name) => database.transaction(name, 'readwrite').objectStore(name);
        const { values, bytes, file, key } = await result(store('users').index('name').get('Ann'));
        return [
          database.version,
          values,
          [bytes.constructor.name, ...bytes],
          [file ? [file.name, file.type, await file.text()] : [], key.algorithm.name].flat(),
          await result(store('users').add({ name: 'Bob' })),
          await result(store('plain').get([new Date(1), 'b'])),
        ];
      })
      .should.eql([
        3,
        [new Date(5), /a/i, new Map([[1, new Set([2n])]]), NaN, undefined, null, { $type: 'Date' }],
        ['Uint16Array', 2, 300],
        // WebKit keeps no file in a database of a private session.
        ['a.txt', 'text/plain', 'é', 'AES-GCM'].slice(isWebKit ? 3 : 0),
        2,
        'x',
      ]);
  });

  // WebKitGTK has no partitions.
  (isWebKit ? it.skip : it)('keeps a partitioned cookie in its partition', () => {
    browser.visit('/');
    const widget = (path) => elsewhere(browser, path);
    const setting = (cookie) =>
      widget(
        address('<p>set', {
          headers: { 'set-cookie': `${cookie}; Path=/; Secure; SameSite=None; Partitioned` },
        }),
      );
    const embed = (user, url) => {
      user.show(`<iframe src="${url}"></iframe>`);
      return user.$('iframe').frame()('p, pre');
    };
    embed(context, setting('sid=ann')).should.have.text('set');
    browser.cookies.map(({ partition }) => partition).should.eql(['http://127.0.0.1']);
    const again = restored();
    again.browser.visit(widget('/echo'));
    again.$('pre').should.not.contain.text('sid=');
    embed(again, widget('/echo')).should.contain.text('sid=ann');
    embed(again, setting('sid=; Max-Age=0')).should.have.text('set');
    embed(again, widget('/echo')).should.not.contain.text('sid=');
  });
});
