import { PAGES_ENV, expectExit, project, requireCommands } from '../support/project';
import { inTerminal } from '../support/terminal';

const PAGE = `/?${new URLSearchParams({
  html: `<h1>Shop</h1><form onsubmit="return false"><input aria-label="Your name" id=who><button onclick="setTimeout(() => out.textContent += who.value, 200)">Add to basket</button></form>
    <a href=/help target=_blank>Help</a><p id=out></p>`,
})}`;

function repl(made, lines, args = [PAGE]) {
  const running = made.start(['repl', ...args]);
  running.child.stdin.end(lines);
  return running.ended;
}

describe('specford repl', () => {
  it('runs defines and helpers, and remembers values', async () => {
    const made = project({
      'env.js': `${PAGES_ENV} exports.helpers = { shout: (text) => text.toUpperCase() };`,
      'features/steps.spec': `define adds name:
        fill field 'Your name' name
        click button 'Add to basket'
        as bob:
          visit '/for/' + name:`,
    });
    const { stdout } = expectExit(
      await repl(
        made,
        `use steps
        remember text of the heading as shop
        remember result of shout shop as loud
        do adds loud + '!'
        text 'SHOP!' exists
        as bob: url contains '/for/' + loud
        scenario 'No':
        .save features/a.spec
        .save features/b.ts`,
      ),
      1,
    );
    stdout.should.contain('This line has a meaning only in a file.').and.contain('Saved 7 lines');
    made.read('features/a.spec').should.match(/^use steps\n[^]*do adds loud \+ '!'/);
    expectExit(await made.run('features'), 0).stdout.should.contain('3 passing');
  });

  it('keeps the lines that work, of any user and window, and saves them in both languages', async () => {
    const made = project({ 'env.js': PAGES_ENV, 'fixtures/ann.json': '{ "name": "Ann" }' });
    const { stdout } = expectExit(
      await repl(
        made,
        `.outline form
        require ann Ann
        fill field 'Your name' Ann.name
        click button 'Add to baskit'
        $({ button: 'Add to basket' }).click()
        $('#out').should.have.text('Ann')
        text 'Ann' exists
        $('h1').text
        h1
        -- A comment
        as bob
        visit ${PAGE}
        query form
        fill selector 'input' 'It\\'s 日本\\\\'
        query
        $({ field: 'Your name' }).should.have.value("It's 日本\\\\")
        click link 'Help' expecting popup
        .outline
        text 'Shop' doesNotExist
        reload
        .undo
        browser.should.contain.url('html=')
        .save features/a.spec
        .save features/b.ts`.replaceAll('\n', '\r\n'),
      ),
      1,
    );
    stdout.should.contain("the form\n  field 'Your name' = ''\n  button 'Add to basket'\n");
    stdout.should.match(/no such button.*\n {2}Near misses:\n.*Add to basket/);
    stdout.should
      .contain("heading '/help'")
      .and.contain('Dropped: reload')
      .and.contain('Saved 12 lines');
    made.read('features/a.spec').should.equal(`require ann Ann

visit ${PAGE}:
  fill field 'Your name' Ann.name
  click button 'Add to basket'
  after selector '#out' hasText 'Ann'
  after text 'Ann' exists

as bob:
  visit ${PAGE}:
    query form:
      fill selector 'input' 'It\\'s 日本\\\\'
    after field 'Your name' hasValue 'It\\'s 日本\\\\'
    click link 'Help' expecting popup
    after text 'Shop' doesNotExist
    switch to window 1
    after url contains 'html='
`);
    (await made.results('--typecheck')).tests
      .map(([mark]) => mark)
      .join('')
      .should.equal('✓✓✓✓✓✓');
  });

  it("saves changes of the page's clock", async () => {
    const made = project({ 'env.js': PAGES_ENV });
    const lines = `browser.clock.set(0)\nbrowser.clock.advance(120000)\npause clock\n.save a.spec`;
    expectExit(await repl(made, lines), 0);
    made
      .read('a.spec')
      .should.contain(
        "  set clock to '1970-01-01T00:00:00.000Z'\n  advance clock by '2m'\n  pause clock\n",
      );
  });

  it('replaces no file unasked, and says what a .spec file cannot hold', async () => {
    const made = project({ 'env.js': PAGES_ENV, 'a.js': 'mine' });
    const { stdout } = await repl(
      made,
      `const n = 1\nconst n = 2\n$({ text: /Sho/ }).click()\nn.should.equal(2)\n.save a.js\n.save a.spec\n.sav\n.save b.js`,
    );
    stdout.should.contain('a.js is there already').and.contain('Did you mean ".save"?');
    stdout.should.match(/a.spec was not written.*\n.*\/Sho\/.*a RegExp.*\n.*n.should/);
    [made.read('a.js'), made.has('a.spec')].should.eql(['mine', false]);
    expectExit(await made.run('b.js'), 0);
    expectExit(await repl(made, '.save a.js --force'), 0);
    made.read('a.js').should.contain('browser.visit(');
    expectExit(await repl(made, '', ['http://127.0.0.1:1/']), 2).stderr.should.contain(
      'Could not visit',
    );
  });

  it('completes the names on the page, and has a history', async function () {
    requireCommands(this, 'script', 'setsid');
    const { prompt, send, until, type, ended } = inTerminal(
      project({ 'env.js': PAGES_ENV }),
      `repl '${PAGE}' --no-headed`,
    );
    await prompt();
    send("fill field 'Y\t");
    await until(/our name'/);
    (await type(" 'Ann'")).should.contain('ok');
    send("$({ button: 'A\t");
    await until(/basket' \}\)/);
    (await type('.text')).should.contain("'Add to basket'");
    send('\u001B[A\u001B[A');
    await until(/'Ann'/);
    send('\u0003');
    send('\u0004');
    (await ended).code.should.equal(0);
  });
});
