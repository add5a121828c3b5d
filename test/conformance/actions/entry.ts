import { failureOf } from '../fixtures/pages';

const DIGITS = `value.replace(/\\D/g, '')`;

feature('Entering text in widgets', (context, browser, $) => {
  const fields = {
    'takes only real keys': [
      `<input onbeforeinput="return false" onkeydown="if (/^\\d$/.test(event.key)) { value += event.key; return false }">`,
      '123',
      '123',
    ],
    'takes only a paste': [
      `<input oninput="value = ''" onpaste="value = event.clipboardData.getData('text'); return false">`,
      'abc',
      'abc',
    ],
    'closes brackets': [
      `<input onkeydown="if (event.key === '(') { setRangeText('()', selectionStart, selectionEnd, 'end'); return false }">`,
      'f(',
      'f(',
    ],
    'adds a country code': [
      `<input oninput="value = '+1 ' + value.replace(/^\\+1/, '').replace(/\\D/g, '')">`,
      '555',
      '+1 555',
    ],
    'shows its store, a moment late': [
      `<input value=old oninput="const next = value; value = this.defaultValue; setTimeout(() => value = this.defaultValue = next, 200)">`,
      'new',
      'new',
    ],
  };
  for (const [name, [html, text, value]] of Object.entries(fields)) {
    it(`fills a field that ${name}`, () => {
      context.show(html);
      $('input').fill(text).value.should.equal(value);
    });
  }

  const spoilers = {
    'cuts it short': ['value = value.slice(0, 3)', 'abcde', 'abc'],
    'drops the decimal mark': [`value = ${DIGITS}`, '12.5', '125'],
    'drops the sign': [`value = ${DIGITS}`, '-5', '5'],
    'caps it': ['value = Math.min(value, 100)', '150', '100'],
    'cuts it short in a timer': ['setTimeout(() => value = value.slice(0, 3), 20)', 'abcde', 'abc'],
    'cuts it short at the next frame': [
      'requestAnimationFrame(() => value = value.slice(0, 3))',
      'abcde',
      'abc',
    ],
  };
  for (const [name, [script, text, left]] of Object.entries(spoilers)) {
    it(`fails where the page ${name}`, () => {
      context.show(`<input oninput="${script}">`);
      failureOf(() => $('input').now.fill(text)).should.contain(
        `the page left its value as "${left}"`,
      );
    });
  }

  it('does not send a code again that the page took and cleared', () => {
    context.show(
      `<input oninput="if (value.length === 4) { (window.sent ??= []).push(value); value = '' }">`,
    );
    failureOf(() => $('input').now.fill('1234')).should.contain('the page left its value as ""');
    context.js('sent').should.eql(['1234']);
  });

  it('keeps every line in an editor, and presses no Enter', () => {
    context.show(
      `<div contenteditable onkeydown="if (event.key === 'Enter') window.sent = true"><p>old<p>text</div>`,
    );
    const text = '- one\n\n  three (';
    $('div').first.fill(text).should.have.value(text);
    expect(context.js('window.sent')).to.equal(undefined);
  });

  it('fails in an editor that will not keep a line', () => {
    context.show(
      `<div contenteditable oninput="if (children.length) textContent = innerText.split('\\n')[0]"></div>`,
    );
    failureOf(() => $('div').now.fill('a\nb')).should.contain('the page left its value as');
  });

  it('clears a field and an editor', () => {
    context.show('<input value=a><p contenteditable>b</p><input readonly id=r value=c>');
    $('input').clear().should.have.value('');
    $('p').clear().should.have.value('');
    failureOf(() => $('#r').now.clear()).should.contain('Could not clear "#r": it was read-only');
  });

  for (const [role, up, down] of [
    ['slider', 'ArrowLeft', 'ArrowRight'],
    ['spinbutton', 'ArrowUp', 'ArrowDown'],
  ]) {
    it(`sets a ${role} with its keys`, () => {
      context.show(`<div role=${role} tabindex=0 aria-label=Level aria-valuemin=0 aria-valuemax=100 aria-valuenow=50
        onkeydown="this.ariaValueNow = Number(this.ariaValueNow) + ({ ${up}: 5, ${down}: -5 }[event.key] ?? 0)">o</div>`);
      const level = $({ field: 'Level' });
      level.fill(85).should.have.value('85');
      level.fill(0).should.have.value('0');
      failureOf(() => level.fill(101)).should.contain('it takes a number from 0 to 100, not "101"');
      failureOf(() => level.fill(12)).should.contain(
        'it moves in steps of 5, and the nearest is 10',
      );
    });
  }

  it("fills a date's segments, whatever their order", () => {
    context.show(
      '<fieldset><legend>Born</legend><input name=day size=2><input name=month size=2><input name=year size=4></fieldset>',
    );
    const parts = () => [...$('input')].map(({ value }) => value);
    $({ field: 'Born' }).fill('1999-12-31').should.have.value('1999-12-31');
    parts().should.eql(['31', '12', '1999']);
    $({ field: 'Born' }).fill('1/2/2003');
    parts().should.eql(['1', '2', '2003']);
    failureOf(() => $({ field: 'Born' }).fill('May 2003')).should.contain('it has 3 parts');
  });

  const boxes = {
    'at once': ['maxlength=1', 'next()'],
    'in a timer': ['maxlength=1', 'setTimeout(next, 30)'],
    'with no limit on their length': ['size=1', 'requestAnimationFrame(next)'],
  };
  for (const [name, [attributes, script]] of Object.entries(boxes)) {
    it(`types through boxes that hand on ${name}`, () => {
      context.show(
        `<div oninput="const next = () => event.target.nextSibling?.focus(); ${script}">${`<input ${attributes}>`.repeat(4)}</div>`,
      );
      $('input').type('a1b2');
      [...$('input')].map(({ value }) => value).should.eql(['a', '1', 'b', '2']);
    });
  }

  it('fills the boxes of a code', () => {
    context.show(`<div>${'<input maxlength=1 value=0>'.repeat(4)}</div>`);
    $('input').fill('4711').should.have.value('4711');
    $('input').last.value.should.equal('1');
  });

  it('does not take narrow neighbours for one value', () => {
    context.show('<div><input size=2 value=1><input size=2 value=2></div>');
    $('input').should.not.have.value('12');
    $('input').fill('55').value.should.equal('55');
  });

  it('types where a mask puts the caret at a click', () => {
    context.show(`<input value="(___)" onclick="setSelectionRange(value.indexOf('_'), value.indexOf('_'))"
      onkeydown="if (value[selectionStart] === '_') setRangeText(event.key, selectionStart, selectionStart + 1, 'end'); return false">`);
    $('input').type('55').type('5').value.should.equal('(555)');
  });

  it('types where a mask puts the caret some time after the focus', () => {
    context.show(`<input onfocus="setTimeout(() => { value = '(___)'; setSelectionRange(1, 1) }, 80)"
      onkeydown="if (value[selectionStart] === '_') setRangeText(event.key, selectionStart, selectionStart + 1, 'end'); return false">`);
    $('input').type('123').value.should.equal('(123)');
  });

  it('types over what the test has selected', () => {
    context.show('<input value=old>');
    $('input').press('ControlOrMeta+A').type('New').type('er').value.should.equal('Newer');
  });

  it('fails where the page takes the field away before it holds the text', () => {
    context.show(`<p><input oninput="parentNode.textContent = 'Something went wrong'">`);
    failureOf(() => $('input').now.fill('abc')).should.contain(
      'took it away before it held the text',
    );
  });

  it('lets the page take a field away that has held the text', () => {
    context.show(
      `<p><input oninput="if (value === '123') { value = ''; parentNode.textContent = 'Welcome' }">`,
    );
    $('input').fill('123');
    $('p').should.have.text('Welcome');
  });

  it('takes no other spelling of a password', () => {
    context.show('<input type=password oninput="value = value.toUpperCase()">');
    failureOf(() => $('input').now.fill('sesame')).should.contain(
      'the page left its value as it was',
    );
  });
});
