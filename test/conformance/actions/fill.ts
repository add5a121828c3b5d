import { failureOf, logging } from '../fixtures/pages';

feature('fill and type', (context, browser, $) => {
  it('replaces the content with real input, ending on a real key', () => {
    context.show(`${logging('input', 'keyup')}<input id=a value=old>`);
    $('#a').fill('new').value.should.equal('new');
    context.js('log').should.eql(['input:a', 'input:a', 'keyup:a']);
    $('#a').fill('').value.should.equal('');
  });

  for (const text of [
    'x',
    ' spaced  ',
    'é𠀀👩‍👩‍👧',
    `<b>'"\\`,
    'שלום',
    'a\tb',
    '\uE006',
    'Z',
    '!',
    'long '.repeat(2000),
  ]) {
    it(`fills ${JSON.stringify(text.slice(0, 20))} exactly`, () => {
      context.show(
        '<form onsubmit="window.wrong=1;return false"><input value=old><textarea>old</textarea></form>',
      );
      $('input').fill(text).value.should.equal(text);
      $('textarea').fill(`${text}\n${text}\n`).value.should.equal(`${text}\n${text}\n`);
      expect(context.js('window.wrong')).to.equal(undefined);
    });
  }

  const values = {
    date: '2001-02-03',
    time: '13:45',
    'datetime-local': '2001-02-03T04:05',
    range: '70',
    color: '#ff8800',
    number: '-1.5',
    email: 'a@example.com',
  };
  for (const [type, value] of Object.entries(values)) {
    it(`fills an input of type ${type}`, () => {
      context.show(`<input type=${type} oninput="window.seen = this.value">`);
      $('input').fill(value).value.should.equal(value);
      context.js('seen').should.equal(value);
    });
  }

  it('fills and types in contenteditable', () => {
    context.show('<div contenteditable aria-label=Note><p>old <b>text</b></p></div>');
    $({ field: 'Note' }).fill('first').type(' second').should.have.text('first second');
    $({ field: 'Note' })
      .fill('two\nlines')
      .value.should.match(/^two\n+lines/);
    $({ field: 'Note' }).fill('').should.have.text('');
  });

  it('lets the page reformat the value', () => {
    context.show(`<input id=a value=ABC oninput="value = value.toUpperCase()">
      <input id=b oninput="value = value.replace(/\\D/g, '').replace(/(\\d{4})(?=\\d)/g, '$1 ')">`);
    $('#a').fill('abc').value.should.equal('ABC');
    $('#b').fill('4242424242424242').value.should.equal('4242 4242 4242 4242');
  });

  // On each of these pages, a last key sent regardless would leave another value.
  const meddlers = {
    'formats each input as money': ['oninput="value = Number(value).toFixed(2)"', '12', '12.00'],
    'trims each input': ['oninput="value = value.trim()"', 'a b', 'a b'],
    'puts the caret first at each input': ['oninput="setSelectionRange(0, 0)"', 'abc', 'abc'],
    'selects all after the focus': ['onfocus="queueMicrotask(() => this.select())"', 'abc', 'abc'],
    'resets once after the focus': ['onfocus="queueMicrotask(() => value = `x`)"', 'abc', 'abc'],
    'hides its caret and selects all': [
      'type=number onfocus="queueMicrotask(() => this.select())"',
      '123',
      '123',
    ],
    'blocks keys': ['onkeydown="return false"', 'abc', 'abc'],
    'moves the caret after the focus': [
      'onfocus="queueMicrotask(() => setSelectionRange(0, 0))"',
      '',
      '',
    ],
  };
  for (const [name, [handler, text, value]] of Object.entries(meddlers)) {
    it(`fills a field that ${name}`, () => {
      context.show(`<input value=99 ${handler}>`);
      $('input').fill(text).value.should.equal(value);
    });
  }

  it('fills and types in an editor that places its caret after the focus', () => {
    const editor = `<p contenteditable onfocus="queueMicrotask(() => getSelection().collapse(this, 0))">old</p>`;
    context.show(editor + editor);
    $('p').first.fill('new').text.should.equal('new');
    $('p').last.type('er').text.should.equal('older');
  });

  it('sends a real key to a page that reformats', () => {
    context.show('<input oninput="value = value.toUpperCase()" onkeyup="window.seen = value">');
    $('input').fill('abc');
    context.js('seen').should.equal('ABC');
  });

  it('types at the end of a field that selects all after the focus', () => {
    context.show('<input value=ab onfocus="queueMicrotask(() => this.select())">');
    $('input').type('cd').value.should.equal('abcd');
  });

  it('follows a field that is drawn again at each input', () => {
    context.show(
      `<div id=d oninput="const v = event.target.value; d.innerHTML = '<input>'; d.firstChild.focus(); d.firstChild.value = v"><input></div>`,
    );
    $('input').fill('abc').type('de').value.should.equal('abcde');
  });

  it('keeps text out of a field that steals the focus', () => {
    context.show(
      `<input id=a><input id=thief><script>a.addEventListener('input', () => thief.focus(), { once: true })</script>`,
    );
    $('#a').fill('secret').value.should.equal('secret');
    context.js(`a.addEventListener('input', () => thief.focus(), { once: true })`);
    $('#a').type(' more').value.should.equal('secret more');
    $('#thief').value.should.equal('');
  });

  const refusals = [
    ['<input disabled>', 'x', 'it was disabled'],
    ['<input readonly>', 'x', 'it was read-only'],
    ['<input value=old oninput="value = \'old\'">', 'new', 'the page left its value as "old"'],
    ['<input oninput="value = \'\'">', 'new', 'the page left its value as ""'],
    [
      '<input onfocus="nextSibling.focus()"><textarea></textarea>',
      'x',
      'it would not take the focus',
    ],
    ['<input maxlength=3>', 'four', 'it takes at most 3 characters, not 4'],
    ['<input type=number>', 'ten', 'a number input cannot hold "ten"'],
    ['<input type=date>', '3/2/2001', 'a date input cannot hold "3/2/2001"; it takes 1999-12-31'],
    ['<input type=range max=10>', '11', 'a range input cannot hold "11"'],
    ['<input type=checkbox>', 'x', 'does not take text'],
  ];
  for (const [html, text, reason] of refusals) {
    it(`refuses ${html}`, () => {
      context.show(html);
      failureOf(() => $('input').now.fill(text)).should.contain(reason);
    });
  }

  it('refuses a value that is not text', () => {
    failureOf(() => $('input').fill(undefined)).should.equal(
      'The value to fill in must be a string, not undefined.',
    );
  });

  it('types at the end, a key at a time', () => {
    context.show(
      `${logging('keydown')}<input id=a value=ab><input id=e type=email value=a@b><textarea id=t>x\ny</textarea>`,
    );
    $('#a').type('cD').value.should.equal('abcD');
    context.js('log').should.eql(['keydown:a', 'keydown:a']);
    $('#e').type('.org').value.should.equal('a@b.org');
    $('#t').type('\nz').value.should.equal('x\ny\nz');
  });

  it('types on through the boxes of a one-time code', () => {
    context.show(
      '<div oninput="event.target.nextSibling?.focus()"><input maxlength=1><input maxlength=1><input maxlength=1></div>',
    );
    $('input').type('123');
    [...$('input')].map((box) => box.value).should.eql(['1', '2', '3']);
  });

  it('presses keys and chords', () => {
    context.show(
      '<form onsubmit="window.sent = a.value; return false"><input id=a value=old><button id=b>Go</button></form>',
    );
    $('#a').press('ControlOrMeta+A').press('Backspace').press('Shift+a').press('+').press('Enter');
    context.js('sent').should.equal('A+');
    browser.press('Tab');
    $('#b').should.be.focused;
    failureOf(() => $('#a').press('Entr')).should.equal(
      'There is no key "Entr". Did you mean "Enter"?',
    );
  });
});
