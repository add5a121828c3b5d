import { address, elsewhere, failureOf, gap, isWebKit, logging } from '../fixtures/pages';

feature('The focus and the keys', (context, browser, $) => {
  it('blur takes the focus away, with its events', () => {
    context.show(
      `<label>Name <input id=a></label><p id=b contenteditable>x</p>${logging('change', 'blur')}`,
    );
    $({ field: 'Name' }).fill('Ann').blur().now.should.not.be.focused;
    $('#b').focus().blur();
    context.js('log').should.eql(['change:a', 'blur:a', 'blur:b']);
  });

  it('blur fails without the focus, and where the page keeps it there', () => {
    context.show('<input id=a><input id=b onblur="setTimeout(() => this.focus())">');
    $('#b').focus();
    failureOf(() => $('#a').now.blur()).should.equal(
      'Could not blur "#a": it did not have the focus.\n  The focus was on <input id="b">',
    );
    failureOf(() => $('#b').waiting(100).blur()).should.contain('the page gave it the focus again');
  });

  it('browser.type follows the focus, to a page as a whole and into a frame', () => {
    context.show(`<input id=a maxlength=1 oninput="setTimeout(() => b.focus())"><input id=b><textarea id=c></textarea>
      <iframe src="${elsewhere(browser, address('<input>'))}"></iframe><script>onkeydown = ({ key, target }) => { if (target === document.body) document.title += key }</script>`);
    browser.type('gi');
    browser.now.should.have.title('gi');
    $('#a').focus();
    browser.type(`12é😀\t${'x'.repeat(70)}\n!`);
    context.js('[a.value, b.value, c.value]').should.eql(['1', '2é😀', `${'x'.repeat(70)}\n!`]);
    const inner = $('iframe').frame()('input').click();
    browser.type(42);
    inner.now.should.have.value('42');
  });

  it('leaves the focus in a frame while another user acts', () => {
    const other = context.newContext();
    other.show('<button>Go</button>');
    context.show(`<iframe srcdoc="<input>"></iframe>`);
    const inner = $('iframe').frame()('input').click();
    other.$('button').click();
    browser.type('kept');
    inner.now.should.have.value('kept');
  });

  const HELD = `<button id=a>A</button><script>window.log = [];
    for (const type of ['keydown', 'keyup', 'click']) addEventListener(type, (event) =>
      log.push([type, event.key ?? event.detail, event.shiftKey && 'shift', event.altKey && 'alt'].filter(Boolean).join(' ')))</script>`;

  it('holding keeps keys down across clicks and other keys', () => {
    context.show(HELD);
    const given = browser.holding('Shift', () => {
      $('#a')
        .click()
        .click({ modifiers: ['Shift'] });
      browser.holding('Shift+Alt', () => $('#a').press('Shift+F2'));
      failureOf(() => $('#a').fill('x')).should.contain('keys are being held');
      return 7;
    });
    given.should.equal(7);
    // WebKit goes by X's keyboard, on which Alt is Meta while Shift is down.
    const alt = isWebKit ? 'Meta' : 'Alt';
    context
      .js('log')
      .should.eql([
        'keydown Shift shift',
        'click 1 shift',
        'click 1 shift',
        `keydown ${alt} shift alt`,
        'keydown F2 shift alt',
        'keyup F2 shift alt',
        `keyup ${alt} shift`,
        'keyup Shift',
      ]);
  });

  it('holding lets go after a block that throws, or that is async', async () => {
    context.show(HELD);
    failureOf(() => browser.holding('Shift', () => assert.fail('Oh'))).should.equal('Oh');
    $('#a').click();
    await browser.holding('Shift', async () => (await 0, $('#a').press('F2')));
    context
      .js('log')
      .should.eql([
        'keydown Shift shift',
        'keyup Shift',
        'click 1',
        'keydown Shift shift',
        'keydown F2 shift',
        'keyup F2 shift',
        'keyup Shift',
      ]);
  });

  it('setClipboard gives a paste its text', () => {
    context.show('<textarea></textarea>');
    browser.setClipboard('tea\t2\n<b>é</b>');
    $('textarea').press('ControlOrMeta+V').now.should.have.value('tea\t2\n<b>é</b>');
    browser.setClipboard('');
    browser.clipboard.should.equal('');
  });

  it('a script that reads the clipboard gets an answer, or a refusal', () => {
    context.show(
      `<button onclick="navigator.clipboard.readText().catch(() => 'refused').then((text) => (document.title = text))">Paste</button>`,
    );
    browser.setClipboard('tea');
    $('button').click();
    browser.should.have.title(browser.name === 'firefox' ? 'tea' : 'refused');
  });

  it('tap needs a touch screen', () => {
    context.show('<button>Menu</button>');
    failureOf(() => $('button').tap()).should.contain('give it the option touch: true');
  });

  it('tap touches, and returns after the click and its navigation', function () {
    const user = context.newContext({ touch: true });
    gap(this, ['firefox', 'webkit'], () => user.show(''), 'does not support the option touch');
    user.show(`<p id=a style="margin-top:2000px" onclick="">Menu</p><p id=b ontouchend="event.preventDefault()">Swipe</p>
      <a href="/next?delay=200">Next</a>${logging('touchstart', 'touchend', 'click')}`);
    user.$('#a').tap();
    user.$('#b').tap({ position: { x: 4, y: 4 } });
    user
      .js('log')
      .should.eql(['touchstart:a', 'touchend:a', 'click:a', 'touchstart:b', 'touchend:b']);
    user.$('a').tap();
    user.$('h1').now.should.have.text('/next');
  });

  it('fill sends no key while an editor has yet to apply its paste, and shows a spinner', () => {
    context.show(`<pre id=code contenteditable>old</pre><script>let pasting;
      code.onpaste = (event) => {
        const text = event.clipboardData.getData('text/plain');
        event.preventDefault();
        code.firstChild.insertData(1, '\\u00a0');
        pasting = setTimeout(() => (code.textContent = text), 300);
      };
      code.onkeydown = () => clearTimeout(pasting);
      code.onbeforeinput = (event) => event.preventDefault()</script>`);
    $('#code').fill('new').now.should.have.text('new');
  });

  const withThief = (script) =>
    context.show(`<pre id=code contenteditable>old</pre><textarea id=other>Mine</textarea><script>
      var thefts = 0;
      const steal = (times) => thefts < times && document.activeElement === code && (thefts++, other.focus());
      const stealAtSelection = (times) => (document.onselectionchange = () => getSelection().isCollapsed || steal(times));
      ${script}</script>`);

  for (const [when, script] of Object.entries({
    'its text is selected': 'stealAtSelection(2)',
    'one line is in': `code.onbeforeinput = (event) => !event.data?.includes('\\n');
      code.oninput = () => code.innerText.trim() === 'one' && steal(1)`,
  })) {
    it(`fill takes back the focus that a page moves from an editor when ${when}`, () => {
      withThief(script);
      $('#code').fill('one\ntwo').now.should.have.value('one\ntwo');
      $('#other').now.should.have.value('Mine');
      browser.evaluate(() => thefts).should.be.above(0);
    });
  }

  it('fill fails, and writes nowhere, when a page keeps moving the focus from an editor', () => {
    withThief('stealAtSelection(Infinity)');
    failureOf(() => $('#code').fill('new')).should.contain('moving the focus');
    $('#other').now.should.have.value('Mine');
    $('#code').now.should.have.text('old');
  });
});
