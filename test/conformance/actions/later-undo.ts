import { address, failureOf } from '../fixtures/pages';

feature("fill and the page's timers", { isolate: 'test' }, (context, browser, $) => {
  const form = (onInput) =>
    `<input id=a oninput="clearTimeout(this.timer); this.timer = setTimeout(() => { ${onInput}; document.title = 'fired' }, 700)">
    <input id=other><button onclick="document.title = 'sent'">Send</button>`;
  const UNDONE = /a timer undid the fill of <input id="a">: the page left its value as "ab"/;
  const CUT = 'value = value.slice(0, 2)';
  const fillAndWait = () => {
    $('#a').fill('abcd');
    browser.should.have.title('fired');
  };

  it('returns before a debounce has fired', () => {
    browser.clock.pause();
    context.show(form(''));
    $('#a').fill('abcd');
    browser.title.should.equal('');
    browser.clock.advance(700);
    $('button').click();
  });

  it('waits for no timer that its input did not set', () => {
    context.show(`<input><script>setInterval(() => setTimeout(() => {}, 50), 10)</script>`);
    $('input').fill('abcd').should.have.value('abcd');
  });

  for (const [name, next] of Object.entries({
    click: () => $('button').click(),
    'fill of another field': () => $('#other').fill('x'),
    key: () => browser.press('Enter'),
    reload: () => browser.reload(),
  })) {
    it(`fails the next ${name} once a timer has undone the text`, () => {
      context.show(form(CUT));
      fillAndWait();
      failureOf(next).should.match(UNDONE);
      browser.title.should.equal('fired');
    });
  }

  it('goes on watching while other fields are filled', () => {
    context.show(form(CUT));
    browser.clock.pause();
    $('#a').fill('abcd');
    $('#other').fill('x');
    browser.clock.advance('1s');
    failureOf(() => $('button').click()).should.match(UNDONE);
  });

  it('sees an undo that a framework draws in a later task', () => {
    context.show(
      form(
        `const { port1, port2 } = new MessageChannel(); port1.onmessage = () => (${CUT}); port2.postMessage(0)`,
      ),
    );
    fillAndWait();
    failureOf(() => $('button').whenIdle.click()).should.match(UNDONE);
  });

  it('sees an undo that a framework draws in slices', () => {
    context.show(
      form(
        `const { port1, port2 } = new MessageChannel(); port1.onmessage = ({ data }) => (data ? port2.postMessage(data - 1) : (${CUT})); port2.postMessage(10)`,
      ),
    );
    fillAndWait();
    failureOf(() => $('button').whenIdle.click()).should.match(UNDONE);
  });

  it('sees an undo in a frame, from an action outside it', () => {
    context.show(`<iframe src="${address(form(CUT))}"></iframe><button>Next</button>`);
    $('iframe').frame()('#a').fill('abcd');
    failureOf(() => $('button').whenIdle.click()).should.match(UNDONE);
  });

  it('takes a later formatting', () => {
    context.show(form('value = value.toUpperCase()'));
    fillAndWait();
    $('button').click();
    browser.should.have.title('sent');
  });

  it('lets a test expect the change, or fill the field again', () => {
    context.show(form(CUT));
    $('#a').fill('abcd').should.have.value('ab');
    $('#a').fill('wxyz');
    $('#a').whenIdle.fill('ok');
    $('button').whenIdle.click();
    browser.should.have.title('sent');
  });

  it('does not blame a timer for what sending the form does', () => {
    context.show(`<input oninput="setTimeout(() => (value = window.model), 700); window.model = value"
      onkeydown="if (event.key === 'Enter') window.model = ''"><button>Next</button>`);
    browser.clock.pause();
    $('input').fill('Milk').press('Enter');
    browser.clock.advance('1s');
    $('button').click();
    $('input').should.have.value('');
  });

  /** The clock is held, or on a slow machine the action itself would see the undo. */
  function undoLater(html, action) {
    browser.clock.pause();
    context.show(`${html}<button onclick="document.title = 'sent'">Next</button>`);
    action();
    browser.clock.advance(300);
  }
  const undoing = (code) => `onchange="setTimeout(() => (${code}), 300)"`;
  const CHECKBOX = `<input type=checkbox ${undoing('checked = false')}>`;

  it('fails the next action once a timer has undone a check', () => {
    undoLater(CHECKBOX, () => $('input').check());
    failureOf(() => $('button').click()).should.contain('a timer undid the check of');
  });

  it('fails the next action once a timer has undone a select', () => {
    undoLater(`<select ${undoing('selectedIndex = 0')}><option>S<option>M</select>`, () =>
      $('select').select('M'),
    );
    failureOf(() => $('button').click()).should.contain('the page set it back to "S"');
  });

  it('lets a test expect that a check is undone', () => {
    undoLater(CHECKBOX, () => $('input').check());
    $('input').should.not.be.checked;
    $('button').click();
    browser.should.have.title('sent');
  });
});
