import { failureOf } from '../fixtures/pages';

feature('Failure messages', (context, browser, $) => {
  it('names the query, the user, the near misses and the page, at the line of the call', () => {
    const alice = context.newContext('alice');
    alice.show(
      '<button class=primary>Save draft</button><button hidden>Sav</button><button>Cancel</button>',
    );
    alice.js(`history.replaceState(null, '', '/orders/7')`);
    const error = assert.throws(() => alice.$({ button: 'Save' }).click());
    error.message.should.equal(
      [
        'Could not click { button: "Save" } as alice: no such button after 3 s.',
        '  Near misses:',
        '    <button hidden>Sav</button>   (hidden)',
        '    <button class="primary">Save draft</button>',
        `  Page: ${new URL('/orders/7', alice.browser.url)}`,
      ].join('\n'),
    );
    error.stack.should.match(/messages\.ts:\d+:\d+/);
  });

  const cases = {
    'what covers the element': [
      '<button>Pay</button><div id=veil style="position:fixed;inset:0">Wait</div>',
      () => $('button').now.click(),
      'Could not click "button": it was covered.\n  In the way: <div id="veil">Wait</div>',
    ],
    'a hidden match': [
      '<a href=/x hidden>Out</a>',
      () => $({ link: 'Out' }).now.click(),
      'Could not click { link: "Out" }: it was hidden.\n  Found:\n    <a href="/x" hidden>Out</a>   (hidden)',
    ],
    'the same words on another kind of element': [
      '<a href=/x>Save</a>',
      () => $({ button: 'Save' }).now.click(),
      'Could not click { button: "Save" }: no such button.\n  Near misses:\n    <a href="/x">Save</a>',
    ],
    'a mistyped class': [
      '<main><p class=total>5</p></main>',
      () => $('main').find('.totl').now.should.be.present,
      'Expected ".totl" in "main" to be present: no such element.\n  Near misses:\n    <p class="total">5</p>',
    ],
    'an invisible character': [
      '<p>To\u200btal</p>',
      () => $('p').now.should.have.text('Sum'),
      'Expected "p" to have text "Sum": its text was "To\\u{200B}tal".\n  Element: <p>To\\u{200B}tal</p>',
    ],
    'an accent that is composed another way': [
      '<p>Cafe\u0301</p>',
      () => $('p').now.should.have.text('Café'),
      'Expected "p" to have text "Café": its text was "Cafe\\u{301}".\n  Element: <p>Cafe\u0301</p>',
    ],
    'what was counted': [
      '<li>a<li>b',
      () => $('li').now.should.have.count(3),
      'Expected "li" to have count 3: there were 2.\n  Found:\n    <li>a</li>\n    <li>b</li>',
    ],
    "the assertion's own message": [
      '<title>A</title>',
      () => expect(browser.now, 'after saving').to.have.title('B'),
      'after saving: Expected the page to have title "B": it was "A".',
    ],
  };
  for (const [name, [html, action, message]] of Object.entries(cases)) {
    it(`shows ${name}`, () => {
      context.show(html);
      failureOf(action).should.equal(message);
    });
  }
});
