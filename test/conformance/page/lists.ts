import { failureOf } from '../fixtures/pages';

feature('Lists and states', { isolate: 'test' }, (context, browser, $) => {
  const TABLE = `<table><tr id=milk><td>Milk<td><button>Remove</button>
    <tr id=tea><td>Tea<td><b>Sold out</b><tr id=jam hidden><td>Jam<td><button>Remove</button></table>`;
  const ids = (query) => [...query].map((one) => one.attr('id'));

  it('give and compare the texts that are shown', () => {
    context.show(`<li> Milk\n <i hidden>x</i><li hidden>Jam<li><span></span><li>Green tea</ul>`);
    $('li').texts.should.eql(['Milk', '', 'Green tea']);
    $('li').should.have.texts(['Milk', '', /tea$/]);
    $('li').should.contain.texts(['Mil', 'tea']);
    $('li').should.not.contain.texts(['tea', 'Mil']);
    $('li').should.not.have.texts(['Milk', '']);
    $('p').texts.should.eql([]);
    $('p').should.have.texts([]);
    failureOf(() => $('li').now.should.have.texts(['Milk', 'Jam', '', 'Green tea'])).should.equal(
      'Expected "li" to have texts ["Milk", "Jam", "", "Green tea"]: the texts were ["Milk", "", "Green tea"], with 1 hidden.',
    );
    failureOf(() => $('p').now.should.not.have.texts(['a'])).should.contain('no such element');
    failureOf(() => $('li').should.have.texts('Milk')).should.contain('must be a list');
    failureOf(() => $('li').should.contain.texts([])).should.contain('one text or more');
  });

  it("are not judged empty before the last action's answer", () => {
    const load = () => {
      context.show(`<div></div><button onclick="fetch('/a?delay=300').then(() =>
        document.querySelector('div').innerHTML = '<p>Error')">Go</button>`);
      $('button').click();
    };
    load();
    $('p').texts.should.eql(['Error']);
    load();
    failureOf(() => $('p').waiting(1500).should.have.texts([])).should.contain('["Error"]');
    load();
    failureOf(() => $('div').filter({ hasNot: 'p' }).waiting(1500).should.be.present);
  });

  it('are filtered by content and by sight', () => {
    context.show(TABLE);
    ids($('tr').filter({ has: { button: 'Remove' } })).should.eql(['milk', 'jam']);
    ids($('tr').filter({ hasNot: 'button' })).should.eql(['tea']);
    ids($('tr').filter({ has: $('td').filter({ text: 'Sold' }) })).should.eql(['tea']);
    ids($('tr').filter({ has: 'tr' })).should.eql([]);
    ids($('tr').filter({ visible: false })).should.eql(['jam']);
    ids($('tr').filter({ text: /Milk|Jam/, has: 'button', visible: true })).should.eql(['milk']);
    failureOf(() => $('tr').filter({ has: 'a', visible: true }).now.click()).should.contain(
      'Could not click "tr" with "a" and that is visible: no such element',
    );
    for (const filter of [{}, { has: undefined }, { visible: undefined }, { text: undefined }])
      expect(() => $('tr').filter(filter)).to.throw(TypeError);
    expect(() => $('tr').filter({ has: context.newContext().$('b') })).to.throw('same page');
  });

  it('lead outwards to the closest match, through a shadow root too', () => {
    context.show(`${TABLE}<section id=outer><section id=inner role=region aria-label=Cart>
      <div><template shadowrootmode=open><u>Total</u></template></div></section></section>`);
    ids($('td').closest('tr')).should.eql(['milk', 'tea', 'jam']);
    ids($('#tea').closest('tr')).should.eql(['tea']);
    ids($('u').closest('section')).should.eql(['inner']);
    ids($('u').closest({ role: 'region', name: 'Cart' })).should.eql(['inner']);
    $('u').closest('tr').should.not.be.present;
  });

  it('tell disabled and editable', () => {
    context.show(`<input id=plain><input id=fixed readonly><fieldset disabled><input id=off></fieldset>
      <div id=editor contenteditable>a</div><div id=locked contenteditable=false role=textbox>a</div>
      <div id=aria role=button aria-disabled=true>a</div><select id=list></select><p id=text>a`);
    const those = (state) =>
      ids($('[id]')).filter((id) => {
        try {
          return $(`#${id}`).now.should.be[state];
        } catch {
          return false;
        }
      });
    those('disabled').should.eql(['off', 'aria']);
    those('editable').should.eql(['plain', 'editor', 'list']);
    failureOf(() => $('#fixed').now.should.be.editable).should.contain('it was read-only');
    failureOf(() => $('input').now.should.not.be.disabled).should.contain('match 3 of 3');
    for (const state of ['disabled', 'editable'])
      failureOf(() => $('#none').now.should.not.be[state]).should.contain('no such element');
  });

  it('compare a computed style, however it is spelled', () => {
    context.show(`<p style="color: red; font-weight: bold; margin: 0; --gap: 4px; opacity: .5">a`);
    for (const [name, value] of [
      ['color', 'red'],
      ['color', '#F00'],
      ['color', /^rgb\(255/],
      ['backgroundColor', 'transparent'],
      ['font-weight', 'bold'],
      ['margin-top', 0],
      ['opacity', 0.5],
      ['--gap', '4px'],
    ]) {
      $('p').should.have.css(name, value);
      failureOf(() => $('p').now.should.not.have.css(name, value));
    }
    failureOf(() => $('p').now.should.have.css('color', 'black')).should.contain(
      'its color was "rgb(255, 0, 0)"',
    );
    failureOf(() => $('p').should.not.have.css('colr', 'red')).should.contain('no CSS property');
    failureOf(() => $('p').should.not.have.css('color', 'rde')).should.contain('not a value');
  });

  it('wait for as long as one query or browser says', () => {
    context.show(`<script>setTimeout(() => {
      document.body.innerHTML = '<p><button onclick="document.title = 1">Go</button>';
    }, 3500)</script>`);
    failureOf(() => $('p').waiting(100).click()).should.contain('after 100 ms');
    failureOf(() => browser.waiting(100).$('p').text).should.contain('after 100 ms');
    failureOf(() => browser.waiting(100).should.have.title('1')).should.contain('after 100 ms');
    $('p').now.waiting(20_000).find('button').click();
    browser.waiting(20_000).should.have.title('1');
    browser.waiting(1).initialUrl.should.equal(browser.initialUrl);
    for (const wait of ['8s', -1, NaN, Infinity])
      expect(() => $('p').waiting(wait)).to.throw('a number of milliseconds');
  });
});
