feature('Buttons and drags', (context, browser, $) => {
  for (const [library, button] of [
    ['mantine', 'Attach'],
    ['react-aria', 'Attach'],
    ['react-dropzone', 'Attach'],
    ['react-dropzone', 'Browse'],
  ]) {
    it(`upload through ${button} of ${library}`, () => {
      context.open(library);
      $({ button }).upload(__filename);
      context.shouldHold({ file: 'pointer.js' });
    });
  }

  it('copy', () => {
    context.open('mantine');
    $({ button: 'Copy' }).click();
    browser.clipboard.should.equal('KEY-7');
  });

  it('use what is in a modal, and not its namesakes behind it', () => {
    context.open('mantine');
    $({ button: 'Remove' }).click();
    $({ role: 'dialog' }).should.be.visible;
    $({ field: 'Fruit' }).select('Lime');
    $({ button: 'Remove' }).click();
    context.shouldHold({ removed: true, reason: 'Lime', fruit: 'Apple' });
  });

  it("drag a slider's handle to a place on its track", () => {
    context.open('nouislider');
    const { width } = $('main').box;
    $({ field: 'Volume' }).dragTo($('main'), { targetPosition: { x: width / 4, y: 8 } });
    context.shouldHold({ volume: 75 });
  });

  const drags = {
    'down a list': ['Wash', { text: 'Shop' }, { todo: ['Cook', 'Shop', 'Wash'] }],
    'one place down': ['Wash', { text: 'Cook' }, { todo: ['Cook', 'Wash', 'Shop'] }],
    'up a list': ['Shop', { text: 'Wash' }, { todo: ['Shop', 'Wash', 'Cook'] }],
    'to a place in another list': ['Wash', { text: 'Walk' }, { doing: ['Read', 'Wash', 'Walk'] }],
    'to an empty list': ['Cook', '#done', { todo: ['Wash', 'Shop'], done: ['Cook'] }],
  };
  for (const [name, [text, destination, held]] of Object.entries(drags)) {
    it(`drag a card ${name}`, () => {
      context.open('pangea-dnd');
      $({ text }).dragTo($(destination));
      context.shouldHold(held);
    });
  }
});
