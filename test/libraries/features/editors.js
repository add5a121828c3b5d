const TEXTS = {
  'one line': 'Plain words',
  'lines, one of them blank': 'One\n\nThree',
  'what would start a list': '1. Not a list',
  'open brackets': 'call(a, ["b',
  'more than fits': Array.from({ length: 60 }, (_, index) => `line ${index}`).join('\n'),
  nothing: '',
};

for (const library of ['tiptap', 'lexical', 'ace']) {
  feature(`The editor ${library}`, (context, browser, $) => {
    beforeEach(() => context.open(library));

    for (const [name, text] of Object.entries(TEXTS)) {
      it(`is filled with ${name}`, () => {
        $({ field: 'Text' }).fill(text);
        context.shouldHold({ text });
        if (text.length < 100) $({ field: 'Text' }).should.have.value(text);
      });
    }

    it('is typed in at its end', () => {
      $({ field: 'Text' }).type(' half');
      context.shouldHold({ text: 'First\nSecond half' });
    });
  });
}
