import { address, elsewhere, failureOf, gap } from '../fixtures/pages';

feature('Emulation', { isolate: 'test' }, (context, browser) => {
  const userWith = (options) => {
    const user = context.newContext(options);
    user.show('<h1>Here</h1>');
    return user;
  };
  const WHERE = `new Promise((tell) => navigator.geolocation.getCurrentPosition(({ coords }) => tell([coords.latitude, coords.longitude]), ({ code }) => tell(code)))`;
  const REFUSED = 1;

  it('gives a position, on any site, and refuses one that was not granted', () => {
    const geolocation = { latitude: 48.5, longitude: -2 };
    const user = userWith({ geolocation });
    user.js(WHERE).should.eql([48.5, -2]);
    user.browser.visit(elsewhere(user.browser, '/'));
    user.js(WHERE).should.eql([48.5, -2]);
    userWith({}).js(WHERE).should.equal(REFUSED);
    userWith({ geolocation, permissions: [] }).js(WHERE).should.equal(REFUSED);
  });

  it('grants permissions by name', function () {
    gap(this, 'webkit', () => userWith({ permissions: ['notifications'] }), 'it can grant only');
    const state = `navigator.permissions.query({ name: 'notifications' }).then(({ state }) => state)`;
    userWith({ permissions: ['notifications'] })
      .js(state)
      .should.equal('granted');
    userWith({}).js('Notification.requestPermission()').should.not.equal('granted');
    failureOf(() => userWith({ permissions: ['telepathy'] })).should.contain(
      'permissions: "telepathy"',
    );
  });

  it('sets the colour scheme and motion, in popups too', function () {
    const options = { colorScheme: 'dark', reducedMotion: true };
    gap(
      this,
      ['firefox', 'grid'],
      () => userWith(options),
      'does not support the option colorScheme',
    );
    const asks = () =>
      ['(prefers-color-scheme: dark)', '(prefers-reduced-motion)'].map(
        (query) => matchMedia(query).matches,
      );
    const user = userWith(options);
    user.browser
      .popup(() => user.js(`void open('/')`))
      .evaluate(asks)
      .should.eql([true, true]);
    user.browser.evaluate(asks).should.eql([true, true]);
    userWith({ colorScheme: 'light' }).browser.evaluate(asks).should.eql([false, false]);
  });

  it('gives a touch screen, on which actions still work', function () {
    gap(
      this,
      ['firefox', 'webkit'],
      () => userWith({ touch: true }),
      'does not support the option touch',
    );
    const user = context.newContext({ touch: true });
    user.show(`<button onclick="this.textContent = navigator.maxTouchPoints > 0">Tap</button>`);
    user.$('button').click().should.have.text('true');
  });

  it('scales pixels, and resizes', () => {
    const user = userWith({ deviceScaleFactor: 2, viewport: { width: 600, height: 400 } });
    user.js('void (onresize = () => (document.title = innerWidth))');
    user.browser.resize(500, 300);
    user
      .js('[innerWidth, innerHeight, devicePixelRatio, document.title]')
      .should.eql([500, 300, 2, '500']);
    user.browser.screenshot().readUInt32BE(16).should.equal(1000);
    failureOf(() => user.browser.resize(0, 300)).should.contain('width must be');
  });

  it('goes offline and online, for one user alone', () => {
    const STATE = `fetch('/api').then(() => 'reached', () => 'failed').then((outcome) => [navigator.onLine, outcome])`;
    const other = userWith({});
    context.show(`<script>onoffline = ononline = ({ type }) => (document.title = type)</script>`);
    browser.setOffline(true);
    browser.should.have.title('offline');
    [context.js(STATE), other.js(STATE)].should.eql([
      [false, 'failed'],
      [true, 'reached'],
    ]);
    browser.setOffline(false);
    context.js(STATE).should.eql([true, 'reached']);
    const cutOff = context.newContext({ offline: true });
    failureOf(() => cutOff.browser.visit('/')).should.contain('could not be reached');
    cutOff.browser.setOffline(false);
    cutOff.browser.visit('/');
  });

  it("runs a script before each page's own, for one user alone", () => {
    const text = `'"\`</script>\u2028\${1}`;
    browser.addScript((text, { count }) => (window.added = [text, count]), text, { count: 2 });
    const own = '<script>window.found = window.added ?? null</script>';
    context.show(`${own}<iframe src="${address(own)}"></iframe>`);
    context.js('[found, frames[0].found]').should.eql([
      [text, 2],
      [text, 2],
    ]);
    const other = context.newContext();
    other.show(own);
    expect(other.js('found')).to.equal(null);
    failureOf(() => browser.addScript(() => {}, new Date())).should.contain('only JSON');
  });
});
