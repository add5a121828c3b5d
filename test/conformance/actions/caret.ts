feature('type, after the test has placed the caret', (context, browser, $) => {
  const html = () => context.js(`document.querySelector('div').innerHTML`);

  it('keeps a format that is pending', () => {
    // Firefox has no key of its own for this.
    context.show(
      `<div contenteditable onkeydown="if (event.ctrlKey && event.code === 'KeyB') return !document.execCommand('bold')"></div>`,
    );
    $('div').type('a').press('ControlOrMeta+B').type('b');
    browser.press('ControlOrMeta+B');
    $('div').type('c');
    html().should.match(/^a<b>b<\/b>c(<br>)?$/);
  });

  it('keeps a format that a toolbar has set', () => {
    context.show(
      `<button onclick="editor.focus(); document.execCommand('italic')">Italic</button><div id=editor contenteditable>ac</div>`,
    );
    $('div').press('End').press('ArrowLeft');
    $('button').click();
    $('div').type('b');
    html().should.equal('a<i>b</i>c');
  });

  for (const field of [
    '<input id=f value=bc>',
    '<textarea id=f>bc</textarea>',
    '<p id=f contenteditable>bc</p>',
  ]) {
    it(`goes on from where keys or a click have put it, in ${field}`, () => {
      context.show(field);
      $('#f').press('Home').type('1').type('2').should.have.value('12bc');
      $('#f')
        .click({ position: { x: 1, y: 8 } })
        .type('0')
        .should.have.value('012bc');
    });

    it(`starts at the end after a click on the whole field, or a fill, in ${field}`, () => {
      context.show(`<style>#f { width: 14px }</style>${field}`);
      $('#f').press('Home').click().type('d').should.have.value('bcd');
      $('#f').press('Home').fill('x').type('y').should.have.value('xy');
    });
  }

  it('starts in the paragraph that was clicked', () => {
    context.show('<div contenteditable><p>One</p><p>Two</p></div>');
    $('p').first.click();
    $('div').type('!').should.have.value('One!\nTwo');
  });

  it('starts at the end again once the focus has been in another field', () => {
    context.show('<input id=a value=bc><input id=b>');
    $('#a').press('Home');
    $('#b').type('x');
    $('#a').type('d').should.have.value('bcd');
  });
});
