import { address, elsewhere, failureOf } from '../fixtures/pages';

const FORM =
  '<label>Card <input></label><button style="margin-top:400px" onclick="this.textContent = `Paid ${document.querySelector(`input`).value}`">Pay</button>';
const frame = (src, style = '') =>
  `<iframe src="${src}" style="border:9px solid;padding:7px;width:90%;height:250px;${style}"></iframe>`;

feature('Frames', (context, browser, $) => {
  before(() => browser.visit('/'));
  const pay = ($inner) => {
    $inner({ field: 'Card' }).fill('42');
    $inner({ button: 'Pay' }).click();
    $inner('button').should.have.text('Paid 42');
  };

  it('works in a frame of the same origin, far down the page', () => {
    context.show(frame(address(FORM), 'margin:2000px 0 0 60px'));
    pay($('iframe').frame());
  });

  it('works in a frame of another site', () => {
    context.show(frame(elsewhere(browser, address(FORM)), 'margin:2000px 0 0 60px'));
    pay($('iframe').frame());
  });

  it('works in a frame that goes to another site, comes home and goes again', () => {
    const [home, away] = [address(FORM), elsewhere(browser, address(FORM))];
    context.show(frame(home));
    for (const src of [away, home, away]) {
      $('iframe').evaluate(
        (element, src) =>
          new Promise((loaded) => Object.assign(element, { src, onload: () => loaded() })),
        src,
      );
      pay($('iframe').frame());
    }
  });

  it('works in nested frames of alternating sites', () => {
    const inner = new URL(address(FORM), browser.url);
    context.show(
      frame(elsewhere(browser, address(frame(inner, 'margin-top:300px'))), 'margin-top:90px'),
    );
    pay($('iframe').frame()('iframe').frame());
  });

  it('waits for a frame that comes late, and does not judge its blank start', () => {
    context.show(
      `<body><script>setTimeout(() => document.body.innerHTML = '<iframe src="/inner?delay=300"></iframe>', 100)</script>`,
    );
    const $inner = $('iframe').frame();
    failureOf(() => $inner('h1').should.not.be.present).should.contain('it was there');
    $('#none').frame()('h1').present.should.be.false;
  });

  it("waits for the frame's own navigation, and for the page's", () => {
    context.show(
      frame(
        address(
          `<a href="${address('<a href=/top?delay=200 target=_top>out</a>', { delay: 200 })}">next</a>`,
        ),
      ),
    );
    const $inner = $('iframe').frame();
    $inner({ link: 'next' }).click();
    $inner({ link: 'out' }).now.click();
    $('h1').now.should.have.text('/top');
  });

  it("gives the browser's keys to a frame of another site that has the focus", () => {
    context.show(frame(elsewhere(browser, address(FORM))));
    const card = $('iframe').frame()({ field: 'Card' }).fill('4');
    browser.press('2');
    card.should.have.value('42');
  });

  it('clicks a button that removes its own frame', () => {
    context.show(frame(address('<button onclick="frameElement.remove()">Close</button>')));
    $('iframe').frame()('button').click();
    $('iframe').should.not.be.present;
  });

  it('refuses what the page around the frame covers', () => {
    context.show(`${frame(address(FORM))}<div id=veil style="position:fixed;inset:0"></div>`);
    failureOf(() => $('iframe').frame()('button').now.click()).should.contain(
      'it was covered.\n  In the way: <div id="veil">',
    );
    failureOf(() => $('iframe').frame()('input').now.fill('x')).should.contain('it was covered');
    failureOf(() => $('#veil').frame()('p').text).should.contain('is not a frame');
  });

  it('lives through frames that are replaced between any two of its questions', () => {
    context.show(`<iframe></iframe><script>
      const { port1, port2 } = new MessageChannel();
      var replaced = 0;
      port1.onmessage = () => {
        const isLast = ++replaced === 10;
        const frame = Object.assign(document.createElement('iframe'), isLast && { srcdoc: 'Last' });
        document.querySelector('iframe').replaceWith(frame);
        if (!isLast) port2.postMessage(0);
      };</script>`);
    browser.evaluate(() => port2.postMessage(0));
    $('iframe').frame()('body').waiting(20_000).should.have.text('Last');
  });
});
