import { address, failureOf, isWebKit } from '../fixtures/pages';

feature('Reading from a page', (context, browser, $) => {
  const nameOutsideATest = browser.name;

  it('knows which browser it is', () => {
    context.show('');
    const agent = context.js('navigator.userAgent');
    nameOutsideATest.should.equal(
      /Firefox/.test(agent) ? 'firefox' : /Chrome/.test(agent) ? 'chromium' : 'webkit',
    );
  });

  it('runs a function on the match that an action would take, once it has come', () => {
    context.show(`<p hidden>No</p><iframe srcdoc="<b>In</b>"></iframe>
      <script>setTimeout(() => document.body.insertAdjacentHTML('beforeend', '<p id=late>Yes</p>'), 200)</script>`);
    $('#late')
      .evaluate(async (element, end) => element.textContent + end, '!')
      .should.equal('Yes!');
    $('p').evaluate((element, other) => element === other, $('#late')).should.be.true;
    $('iframe')
      .frame()('b')
      .evaluate(({ textContent }) => textContent)
      .should.equal('In');
    failureOf(() => $('i').now.evaluate(() => 1)).should.contain('nothing on the page matches "i"');
  });

  it("gives one user's messages and errors, once the page is idle", () => {
    const user = context.newContext();
    user.show(`<button onclick="console.log('a', 1); console.warn({ b: 2 });
      fetch('/api?delay=300').then(() => { console.error('late'); throw new TypeError('Oh') })">Go</button>`);
    user.$('button').click();
    user.browser.console.should.eql([
      { level: 'info', text: 'a 1' },
      { level: 'warn', text: '{ b: 2 }' },
      { level: 'error', text: 'late' },
    ]);
    user.browser.errors
      .map(({ name, message }) => [name, message])
      .should.eql([['TypeError', 'Oh']]);
    [...browser.console, ...browser.errors].should.eql([]);
  });

  // Through an endpoint this crashes the tab, which docs/browsers.md lists.
  if (process.env.CONFORMANCE_TARGET !== 'grid')
    it('lives through a page that logs a closed window', () => {
      context.show(`<iframe></iframe><script>const gone = frames[0];
        document.querySelector('iframe').remove();
        console.log('Alone', gone);
        console.log('Within', { all: [gone] })</script>`);
      const [alone, within] = browser.console.map(({ text }) => text);
      alone.should.match(/^Alone \[/);
      within.should.match(/^Within /);
      browser.evaluate(() => ((window.Set = undefined), console.log('Plain', { a: 1 })));
      browser.console.at(-1).text.should.equal('Plain { a: 1 }');
    });

  it('counts no error of its own scripts, in the popup of a user with routes', () => {
    const user = context.newContext();
    user.browser.route('/api', { json: [] });
    user.show('<a href=/help target=_blank rel=opener>Help</a>');
    user.browser.popup(() => user.$('a').click()).errors.should.eql([]);
  });

  it('shows a JSON page as its text', () => {
    const body = '{"name":"é","list":[1, 2]}';
    // WebKit takes any page that does not name its encoding for Latin-1.
    const type = `application/json${isWebKit ? '; charset=utf-8' : ''}`;
    browser.visit(address('', { body, headers: { 'content-type': type } }));
    $('body').now.should.have.text(body);
    $('pre').text.should.equal(body);
  });
});

feature('wait.retry', (context, browser, $) => {
  it('runs a block again until nothing in it throws, and gives its result', async () => {
    context.show(
      '<p id=n></p><script>sessionStorage.n = Number(sessionStorage.n ?? 0) + 1; setTimeout(() => n.append(sessionStorage.n), 100)</script>',
    );
    const block = () => {
      browser.reload();
      return $('#n').text.should.equal('4') && 'done';
    };
    wait.retry(block, { for: 20_000 }).should.equal('done');
    let tries = 0;
    (await wait.retry(async () => (++tries).should.equal(3) && tries)).should.equal(3);
  });

  it('ends in the last error, and judges no absence early', () => {
    context.show(
      `<button onclick="fetch('/api?delay=300').then(() => this.after('Declined'))">Pay</button>`,
    );
    $('button').click();
    failureOf(() =>
      wait.retry(() => $('body').should.not.contain.text('Declined'), { for: 100 }),
    ).should.match(
      /^Expected "body" not to contain text "Declined": .*\n {2}Tried \d+ times? in 100 ms\.$/s,
    );
  });

  it('refuses a block that only gives a condition', () => {
    context.show('');
    for (const block of [() => $('h1').present, () => $('h1').is.visible])
      failureOf(() => wait.retry(block)).should.contain('Use wait.until');
  });
});
