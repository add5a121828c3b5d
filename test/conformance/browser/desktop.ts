feature('What a browser has only one of', { isolate: 'test' }, (context, browser, $) => {
  const pasteWithMiddleButton = () => {
    const { x, y } = $('#b').click().box;
    browser.mouse.click(x + 5, y + 5, { button: 'middle' });
    return $('#b').whenIdle.value;
  };
  const FIELDS = '<input id=a value=earlier><input id=b>';

  for (const round of [1, 2]) {
    it(`has no selection of an earlier test for the middle button to paste, in round ${round}`, () => {
      context.show(FIELDS);
      pasteWithMiddleButton().should.equal('');
      $('#a').doubleClick({ position: { x: 9, y: 8 } });
    });

    it(`has no initialUrl of an earlier test, in round ${round}`, () => {
      expect(browser.initialUrl).to.equal(undefined);
      browser.visit('/reset?token=1');
    });
  }
});
