import { address, elsewhere, failureOf, RAN_OUT, waitOf } from '../fixtures/pages';

const START = '2030-01-01T09:00:00Z';
const MINUTE = 60_000;
const sinceStart = (time) => time - Date.parse(START);

feature('The clock', { isolate: 'test', clock: START, timezone: 'UTC' }, (context, browser, $) => {
  const now = () => sinceStart(context.js('Date.now()'));

  it('starts at its option, and runs', () => {
    context.show(
      `<script>window.first = Date.now(); setTimeout(() => (document.title = 'fired'), 200)</script>`,
    );
    browser.should.have.title('fired');
    sinceStart(context.js('first')).should.be.within(0, MINUTE);
    context.js('Date.now() - first').should.be.at.least(199);
  });

  it('is the time of Date, Intl and Temporal, whose objects stay their own', () => {
    browser.visit('/');
    browser.clock.pause();
    browser.clock.set('2031-05-06T07:08:09Z');
    const told = browser.evaluate(() => {
      class Day extends Date {}
      const format = new Intl.DateTimeFormat('en-GB');
      return [
        new Date().toISOString(),
        Date().slice(0, 24),
        new Date(0).getTime(),
        new Day() instanceof Day && new Day().getFullYear(),
        structuredClone(new Date()).constructor === Date,
        format.format(),
        format.formatToParts().at(-1).value,
        format.format(0),
        `${globalThis.Temporal?.Now.plainDateISO() ?? '2031-05-06'}`,
      ];
    });
    told.should.eql([
      '2031-05-06T07:08:09.000Z',
      'Tue May 06 2031 07:08:09',
      0,
      2031,
      true,
      '06/05/2031',
      '2031',
      '01/01/1970',
      '2031-05-06',
    ]);
  });

  it('fires what falls due in order, each at its time and with its promises', () => {
    browser.clock.pause();
    context.show(`<script>window.log = []; const start = Date.now(), origin = performance.now();
      const note = (name) => log.push([name, (Date.now() - start) / 60000, Math.round(performance.now() - origin) / 60000].join(' '));
      setTimeout(note, 30 * 60000, 'late'); setInterval(note, 12 * 60000, 'beat'); clearTimeout(setTimeout(note, 1, 'cleared'));
      (async () => { for (const turn of [1, 2]) { await new Promise((go) => setTimeout(go, 10 * 60000)); note('chain'); } })()</script>`);
    browser.clock.advance('29m');
    context.js('log').should.eql(['chain 10 10', 'beat 12 12', 'chain 20 20', 'beat 24 24']);
    browser.clock.advance(MINUTE);
    context.js('log.at(-1)').should.equal('late 30 30');
  });

  it('counts an advance as an action', () => {
    context.show(`<p id=out></p><script>setTimeout(() => setTimeout(() =>
      fetch('/api?delay=400').then(() => (out.className = 'error')), 300), 30 * 60000)</script>`);
    $('.error').should.not.be.present;
    browser.clock.advance('30m');
    failureOf(() => $('.error').once.should.not.be.present).should.contain('it was there');
  });

  it("does not make an older ticker the advance's work", () => {
    context.show(
      '<script>(function tick() { setTimeout(tick, 500); })(); setInterval(() => {}, 200)</script>',
    );
    browser.clock.advance('10m');
    waitOf($).should.not.contain(RAN_OUT);
  });

  it('follows a timer that sends the page away, and goes on after one that throws', () => {
    context.show(`<script>setTimeout(() => { throw new Error('early') }, 60000);
      setTimeout(() => (location = '/signed-out'), 30 * 60000)</script>`);
    browser.clock.advance('1h');
    $('h1').should.have.text('/signed-out');
    now().should.be.within(60 * MINUTE, 61 * MINUTE);
  });

  it('ends an advance on a page whose timers have no delay', () => {
    context.show(
      '<script>window.turns = 0; (function turn() { turns++; setTimeout(turn); })()</script>',
    );
    browser.clock.advance('1s');
    context.js('turns').should.be.above(200);
  });

  it('holds across reloads, in frames of any site and in new tabs, but not for another user', () => {
    browser.visit('/');
    const shows = `<p id=p></p><script>p.textContent = new Date().getUTCHours();
      setTimeout(() => (p.textContent = 'fired'), 3600000)</script>`;
    const frame = `<iframe src="${elsewhere(browser, address(shows))}"></iframe>`;
    browser.clock.advance('2h');
    context.show(frame);
    browser.reload();
    $('iframe').frame()('p').should.have.text('11');
    const tab = browser.newTab();
    tab.visit(address(shows));
    tab.$('p').should.have.text('11');
    const bob = context.newContext('bob');
    bob.show(shows);
    browser.clock.advance('1h');
    $('iframe').frame()('p').now.should.have.text('fired');
    tab.$('p').now.should.have.text('fired');
    bob.$('p').now.should.have.text('9');
  });

  it('stands still while it is paused, and holds up no wait of a test', () => {
    context.show(`<input><button onclick="setTimeout(() => (document.title = 'soon'));
      setTimeout(() => (document.title = 'later'), 300)">Go</button>`);
    browser.clock.pause();
    const paused = now();
    $('input').fill('Ann');
    $('button').click();
    waitOf($).should.not.contain(RAN_OUT);
    failureOf(() => browser.waiting(600).should.have.title('later')).should.contain(
      'it was "soon"',
    );
    now().should.equal(paused);
    browser.clock.resume();
    browser.should.have.title('later');
    now().should.be.within(paused + 300, paused + MINUTE);
    browser.clock.pause();
    const again = now();
    browser.reload();
    now().should.equal(again);
  });

  it('fires no timer when it is set', () => {
    context.show(`<script>setTimeout(() => (document.title = 'fired'), 60000)</script>`);
    browser.clock.set(new Date('2040-01-01T00:00:00Z'));
    context.js('new Date().getUTCFullYear()').should.equal(2040);
    browser.whenIdle.title.should.equal('');
    browser.clock.advance('1m');
    browser.title.should.equal('fired');
  });

  it('gives frames and events the time of performance.now', () => {
    browser.visit('/');
    browser.clock.advance('1h');
    const times = browser.evaluate(async () => [
      await new Promise(requestAnimationFrame),
      new Event('x').timeStamp,
      Date.now() - performance.timeOrigin,
    ]);
    for (const time of times) time.should.be.within(60 * MINUTE, 61 * MINUTE);
  });

  it("reads a time with no offset in the user's zone", () => {
    const kenji = context.newContext('kenji', {
      timezone: 'Asia/Tokyo',
      clock: '2030-06-01 08:30',
    });
    kenji.browser.visit('/');
    kenji.js('new Date().toISOString()').should.match(/^2030-05-31T23:30/);
  });

  it('refuses what is no time or duration', () => {
    failureOf(() => browser.clock.advance('soon')).should.match(
      /^The time to advance by must be a duration such as "29m".*, not 'soon'\.$/,
    );
    failureOf(() => browser.clock.advance(-1)).should.contain('not -1');
    failureOf(() => browser.clock.set('01/02/2030')).should.contain(
      'must be a time such as "2030-01-01T09:00:00Z"',
    );
    failureOf(() => context.newContext({ clock: '2030-02-30' })).should.contain(
      'options.clock must be a time',
    );
  });
});

feature('The clock, without its option', { isolate: 'test' }, (context, browser) => {
  it('takes over the timers that are already set', () => {
    context.show(`<script>window.log = []; setTimeout(() => log.push('once'), 20 * 60000);
      setInterval(() => log.push('beat'), 9 * 60000); window.id = setTimeout(() => log.push('cleared'), 15 * 60000)</script>`);
    browser.clock.advance('10m');
    context.js('clearTimeout(id)');
    browser.clock.advance('11m');
    context.js('log').should.eql(['beat', 'beat', 'once']);
    (context.js('Date.now()') - Date.now()).should.be.within(20 * MINUTE, 22 * MINUTE);
  });

  it('leaves the next user the real time', () => {
    browser.visit('/');
    (context.js('Date.now()') - Date.now()).should.be.within(-MINUTE, MINUTE);
  });
});
