feature('The clipboard', { isolate: 'test' }, (context, browser, $) => {
  const PAGE = `<button onclick="navigator.clipboard.writeText('é\\n✓').then(() => (this.textContent = 'Copied'))">Copy</button><textarea></textarea>`;

  it('takes what a Copy button gives it, to be read and pasted by any user', () => {
    context.show(PAGE);
    $('button').click().should.have.text('Copied');
    browser.clipboard.should.equal('é\n✓');
    const other = context.newContext();
    other.show(PAGE);
    other.$('textarea').press('ControlOrMeta+V').should.have.value('é\n✓');
  });

  it('has nothing to paste from an earlier test', () => {
    context.show(PAGE);
    $('textarea').press('ControlOrMeta+V').value.should.equal('');
    $('textarea').fill('by keys').press('ControlOrMeta+A').press('ControlOrMeta+C');
    browser.clipboard.should.equal('by keys');
    $('textarea').should.be.focused;
  });

  it('has nothing to read from an earlier test', () => {
    browser.clipboard.should.equal('');
  });
});
