import { failureOf } from '../fixtures/pages';

feature('Selectors', (context, browser, $) => {
  const ids = (selector) => [...$(selector)].map((element) => element.attr('id'));

  it('finds buttons by caption, value, role and accessible name', () => {
    context.show(`<button id=a> Go </button><input id=b type=submit value=Go><div id=c role=button>Go</div>
      <button id=d aria-label=Go>→</button><button id=e><img alt=Go></button>
      <button id=f><i aria-hidden=true>★</i>Go</button><button>Go on</button><a href=#>Go</a>`);
    ids({ button: 'Go' }).should.eql(['a', 'b', 'c', 'd', 'e', 'f']);
  });

  it('finds fields by label, id, placeholder and accessible name', () => {
    context.show(`<label for=a>City:</label><input id=a><label>City * <textarea id=b>Lima</textarea></label>
      <input id=c placeholder=City><input id=City><input id=e aria-label=City>
      <span id=l>City</span><input id=f aria-labelledby=l><label>City <select id=g><option>Lima</select></label>
      <label>City hall <input></label><input type=hidden id=h placeholder=City>`);
    ids({ field: 'City' }).should.eql(['a', 'b', 'c', 'City', 'e', 'f', 'g']);
  });

  it('finds links and the innermost element with a whole text', () => {
    context.show(
      `<title>Hi there</title><div><a id=a href=#>Hi\n <b>there</b></a></div><p id=b>Hi&nbsp;there<script>1</script></p><p>Hi there!</p>`,
    );
    ids({ link: 'Hi there' }).should.eql(['a']);
    ids({ text: 'Hi there' }).should.eql(['a', 'b']);
  });

  it('finds by role, leaving out what is hidden', () => {
    context.show(`<h1 id=a>Cart</h1><h2 id=b>Total</h2><h2 hidden>Cart</h2><div id=c role=heading>Cart</div>
      <label>Gift <input id=d type=checkbox></label><nav id=e aria-label=Main></nav>`);
    ids({ role: 'heading' }).should.eql(['a', 'b', 'c']);
    ids({ role: 'heading', name: 'Cart' }).should.eql(['a', 'c']);
    ids({ role: 'checkbox', name: 'Gift' }).should.eql(['d']);
    ids({ role: 'navigation', name: /^ma/i }).should.eql(['e']);
  });

  it('takes a RegExp wherever text goes, also a global one', () => {
    context.show(
      `<button id=a>Pay 5</button><button id=b>Pay 6</button><p id=c data-testid=row-1>x</p>`,
    );
    ids({ button: /pay \d/gi }).should.eql(['a', 'b']);
    ids({ text: /^Pay/ }).should.eql(['a', 'b']);
    ids({ testId: /^row/ }).should.eql(['c']);
    ids({ testId: 'row' }).should.eql([]);
  });

  it('takes XPath and the selectors of the env file', () => {
    context.show(`<ul id=u><li id=a>black tea</li></ul><li id=b>special</li>`);
    ids({ xpath: '//li[text()="special"]' }).should.eql(['b']);
    ids({ tea: 'black' }).should.eql(['a']);
    $('#u').find({ xpath: '//li' }).should.have.count(1);
  });

  it("keeps a user's text as text", () => {
    const text = `'"] | //* \\ \${1} </script> $&`;
    context.show('<button id=a></button><button>other</button>');
    browser.evaluate((caption) => (document.querySelector('#a').textContent = caption), text);
    ids({ button: text }).should.eql(['a']);
    ids({ text }).should.eql(['a']);
  });

  it('narrows with find, filter, an index and last', () => {
    context.show(
      `<ul><li>Milk <b id=a>x</b><li>Tea <b id=b>x</b><ol><li>Green <b id=c>x</b></ol></ul>`,
    );
    $('li').find('b').length.should.equal(3);
    $('ul').find('> li').length.should.equal(2);
    $('li').filter({ text: 'Tea' }).find({ text: 'x' }).attr('id').should.equal('b');
    $('li').first.find('+ li b').attr('id').should.equal('b');
    $('b')[2].attr('id').should.equal('c');
    $('b').last.attr('id').should.equal('c');
    $('b')[3].present.should.be.false;
    const seen = [];
    $('b').each((element, index) => seen.push(index + element.attr('id')));
    seen.should.eql(['0a', '1b', '2c']);
  });

  it('searches open shadow roots, in page order and across them', () => {
    context.show(`<p id=a>x</p><x-y id=h></x-y><p id=d>x</p><script>
      const root = h.attachShadow({ mode: 'open' });
      root.innerHTML = '<p id=b>x</p><x-z></x-z><label>Deep <input id=i></label>';
      root.querySelector('x-z').attachShadow({ mode: 'open' }).innerHTML = '<p id=c>x</p>';</script>`);
    ids('p').should.eql(['a', 'b', 'c', 'd']);
    ids({ text: 'x' }).should.eql(['a', 'b', 'c', 'd']);
    ids('x-y p').should.eql(['b', 'c']);
    ids('x-y x-z p').should.eql(['c']);
    $('#h').find({ field: 'Deep' }).fill('yes').should.have.value('yes');
  });

  it('refuses a selector that makes no sense, also under "not"', () => {
    context.show('<p>');
    failureOf(() => $('p[').should.not.be.present).should.equal(
      'Expected "p[" not to be present: "p[" is not a valid CSS selector.',
    );
    failureOf(() => $({ xpath: '//[' }).present).should.contain(
      '"//[" is not a valid XPath expression',
    );
    failureOf(() => $({ buton: 'x' })).should.equal(
      'There is no selector "buton". Did you mean "button"?',
    );
    failureOf(() => $({ text: undefined })).should.equal(
      'The text in a selector must be a string, not undefined.',
    );
    failureOf(() => $({ button: 'x', text: 'y' })).should.contain('an object with one key');
  });
});
