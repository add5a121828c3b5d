import { setTimeout as delay } from 'node:timers/promises';
import { PAGES_ENV, expectExit, project, requireCommands, start } from '../support/project';
import { inTerminal } from '../support/terminal';

const PAGE = `/?${new URLSearchParams({
  html: `<h1>Shop</h1><form onsubmit="return false"><input aria-label=Name><input aria-label=Password type=password>
    <button onclick="out.textContent++">Add</button></form><button hidden>Add</button><p id=out>0</p>`,
})}`;
const withFeature = (tests) =>
  project({
    'env.js': PAGES_ENV,
    'features/a.js': `feature('Shop', (context, browser, $) => {
      const bob = context.newContext('bob');
      const open = (user) => user.browser.visit('${PAGE}');
      ${tests}
    });`,
  });

describe('The prompt', () => {
  before(function () {
    // The second shows that the first is util-linux's.
    requireCommands(this, 'script', 'setsid');
  });

  it("knows a paused scenario's defines and values", async () => {
    const { prompt, type, send, ended } = inTerminal(
      project({
        'env.js': PAGES_ENV,
        'features/a.spec': `define names who:
  fill field 'Name' who
scenario 'Paused':
  visit ${PAGE}:
  remember text of the heading as shop
  pause
  field 'Name' hasValue shop + who
  examples:
    | who |
    | Ann |`,
      }),
      '',
    );
    await prompt();
    (await type('do names shop + who')).should.match(/^ok\n/);
    send('continue\r');
    expectExit(await ended, 0);
  });

  it('tries selectors, code and .spec lines as any user, and then steps on', async () => {
    const { prompt, type, send, ended } = inTerminal(
      withFeature(`it('adds', () => {
        [context, bob].forEach(open);
        $({ field: 'Password' }).fill('hunter2');
        browser.pause();
        $({ button: 'Add' }).click();
        bob.$('#out').should.have.text('1');
        $('#out').should.have.text('2');
        $('specford-marks').should.not.be.present;
      });`),
      '',
    );
    (await prompt()).should.match(
      /Paused\.\nfeatures\/a.js:7\n> 7 \| +browser.pause\(\);[^]*\nShop> $/,
    );
    for (const [line, answer] of [
      [
        "{ button: 'Add' }",
        /^2 matches:\n {2}\[0\] <button>Add<\/button> {3}\(an action takes this\)\n.*\(hidden\)\n/,
      ],
      ["button 'Ad'", /^No match.\n.*Near misses:\n.*<button>Add/],
      ['form > input', /^2 matches:/],
      ["$('h1')", /^1 match:/],
      ["$('input').first.filter({ visible: true })", /^1 match:/],
      ["$('h1').text", /^'Shop'\n/],
      ["$('h1').now.should.have.text('Other')", /its text was "Shop"/],
      ["$({ field: 'Password' }).value", /^'••••••'\n/],
      ["const add = $({ button: 'Add' })", /^2 matches/],
      ['add.click()', /^ok\n/],
      ["text '1' exists", /^ok\n/],
      ['click buton', /Did you mean "button"\?\n {2}click buton\n {8}\^/],
      ['browsr.url', /As code: browsr is not defined/],
      ["as bob: click button 'Add'", /^ok\nShop> $/],
      ['as bbo', /no user "bbo". Did you mean "bob"\?/],
      ['as bob', /^bob> $/],
      ["[$('#out').text, context.name, bob.browser.title]", /^\[ '1', 'bob', '' \]/],
      ['source', /fill\('••••••'\);\n> {2}7 \|.*pause.*\n {3}8 \|/],
      ['help', /^step, s/],
      ['step', /Next: click { button: "Add" }\nfeatures\/a.js:8\n.*\n2 matches/],
      ['s', /Next: expect "#out" to have text "1" as bob[^]*bob> $/],
    ])
      (await type(line)).should.match(answer, line);
    send('continue\r');
    expectExit(await ended, 0)
      .output.should.contain('1 passing')
      .and.not.contain('hunter2');
  });

  it('stops every deadline meanwhile, and answers routes', async () => {
    const { prompt, type, send, until, ended } = inTerminal(
      withFeature(`before(function () { this.timeout(30_000); open(context); browser.route('/price', () => ({ body: '3' })); });
        it('blocks', () => (browser.pause(), $('h1').should.be.visible));
        it('awaits', async () => { await 0; browser.pause(); await new Promise((go) => setTimeout(go, 20)); });
        it('never ends', (done) => void setTimeout(() => browser.pause()));`),
      '--timeout 1500',
    );
    await prompt();
    // Longer than the timeout, and the grace that the watchdog gives after it.
    await delay(5000);
    (
      await type("browser.evaluate(() => fetch('/price').then((response) => response.text()))")
    ).should.contain("'3'");
    await type('c');
    await delay(1700);
    await type('c');
    send('c\r');
    await until(/2 passing/);
    expectExit(await ended, 1).output.should.match(
      /never ends:\s+Error: Timeout of 1500ms exceeded/,
    );
  });

  it('has --debug open a window, and stop at the first step and the failure of a .spec file', async function () {
    const [xvfb] = requireCommands(this, 'Xvfb', 'xwininfo');
    const screen = start(xvfb, ['-displayfd', '1', '-nolisten', 'tcp']);
    try {
      const DISPLAY = `:${/(\d+)\n$/.exec(await screen.until(/^\d+\n/m))[1]}`;
      const { prompt, type, send, ended } = inTerminal(
        project({
          'env.js': PAGES_ENV,
          'fixtures/ann.json': '{ "name": "Ann" }',
          'features/a.spec': `require ann Ann\nvisit ${PAGE}:\n  click button 'Add'\n  text 'Sold' exists\n  pause\n  text 'Shop' exists\n`,
        }),
        '--debug',
        { DISPLAY },
      );
      (await prompt()).should.match(/Next: visit http.*\nfeatures\/a.spec:2\n/);
      (await start('xwininfo', ['-root', '-tree', '-display', DISPLAY]).ended).stdout.should.match(
        /chrom/i,
      );
      (await type('step')).should.contain("> 3 |   click button 'Add'");
      (await type('continue')).should.match(
        /Failed: Expected "body" to contain text "Sold"[^]*> 4 \|/,
      );
      await type('query form');
      (await type("fill field 'Name' Ann.name")).should.equal('ok\na form> ');
      (await type("$('input').value")).should.contain("'Ann'");
      (await type('c')).should.contain('> 5 |   pause');
      send('c\r');
      expectExit(await ended, 1).output.should.match(/1 passing[^]*1 failing/);
    } finally {
      screen.child.kill();
    }
  });

  for (const [name, keys] of Object.entries({
    quit: 'quit\r',
    'Ctrl-C': '\u0003',
    'Ctrl-D': '\u0004',
  }))
    it(`ends the run, which does not pass, at ${name}`, async () => {
      const { prompt, send, ended } = inTerminal(
        withFeature("it('t', () => browser.pause());"),
        '',
      );
      await prompt();
      send(keys);
      expectExit(await ended, 130).output.should.contain('interrupted');
    });

  it('still reports the failure at which it is quit', async () => {
    const app = withFeature(
      "it('t', () => (open(context), $('h2').now.should.be.present)); it('later', () => {});",
    );
    const { prompt, type, send, ended } = inTerminal(app, '--debug --no-headed');
    await prompt();
    await type('c');
    send('q\r');
    expectExit(await ended, 130)
      .output.should.match(/0 passing[^]*AssertionError: Expected "h2"[^]*interrupted/)
      .and.not.contain('✔');
    app.has('specford-results/shop-t').should.be.true;
  });

  it('serves one worker at a time, and gives watch mode its keys back', async () => {
    const pausing = (name) =>
      `feature('${name}', (context, browser) => it('t', () => browser.pause()));`;
    const { prompt, type, send, until, ended } = inTerminal(
      project({ 'features/a.js': pausing('A'), 'features/b.js': pausing('B') }),
      '--watch -j 2',
    );
    const first = (await prompt()).at(-3);
    (await type('context.name + "q"')).should
      .contain(`'${first}q'`)
      .and.match(new RegExp(`${first}> $`));
    (await type('c')).at(-3).should.equal(first === 'A' ? 'B' : 'A');
    send('c\r');
    await until(/2 passing[^]*Watching/);
    send('q');
    expectExit(await ended, 0);
  });

  it('is an error without a terminal, or with CI set', async () => {
    const app = withFeature("it('t', () => browser.pause());");
    (await app.results()).errors.should.eql([
      'Could not pause: there is no terminal, so nobody could go on.',
    ]);
    expectExit(await app.run('--debug'), 2).stderr.should.contain('there is no terminal');
    expectExit(await inTerminal(app, '', { CI: '1' }).ended, 1).output.should.contain(
      'Could not pause: CI is set',
    );
    expectExit(await inTerminal(app, '--debug', { CI: '1' }).ended, 2).output.should.contain(
      'CI is set',
    );
  });
});

describe('--slow', () => {
  it("paces the steps off the test's clock, and marks a click before it lands", async () => {
    const { results } = withFeature(`it('t', function () {
      open(context);
      browser.evaluate(() => addEventListener('click', () => (document.title = !!document.querySelector('specford-marks'))));
      const start = Date.now();
      for (const _ of [1, 2, 3]) $({ button: 'Add' }).click();
      browser.should.have.title('true');
      (Date.now() - start).should.be.above(4000);
    });`);
    (await results('--slow 1s --timeout 5s')).errors.should.eql([]);
  });
});
