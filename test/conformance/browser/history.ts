import { address, elsewhere, failureOf, gap, needs } from '../fixtures/pages';

const TAKES_OVER = `<h1>Start</h1><a href="/inner">In</a><script>navigation.onnavigate = (event) =>
  event.canIntercept && /inner|Start/.test(event.destination.url) && event.navigationType !== 'reload' &&
  event.intercept({ handler: async () => (document.querySelector('h1').textContent = location.pathname) })</script>`;

feature('Going back and forward', (context, browser, $) => {
  // A step that stalled for this wait would outlast its test.
  const patient = browser.waiting(60_000);

  it('over a navigation that the page took over', function () {
    needs(this, browser, 'window.navigation');
    context.show(TAKES_OVER);
    $('a').click();
    patient.back();
    $('h1').should.have.text('/page');
    patient.forward();
    $('h1').should.have.text('/inner');
    patient.reload();
    browser.now.should.have.url('/inner');
  });

  it('calls back after a navigation that the page took over', function (done) {
    needs(this, browser, 'window.navigation');
    context.show(TAKES_OVER);
    $('a').click(() => (browser.now.should.have.url('/inner'), done()));
  });

  for (const [name, step] of Object.entries({
    'a state with the same address': `history.pushState(1, '')`,
    'a fragment': `location.hash = 'b'`,
  })) {
    it(`over ${name}`, () => {
      context.show(
        `<button onclick="${step}">Go</button><script>onpopstate = () => (document.title = history.state ?? location.hash)</script>`,
      );
      $('button').click();
      patient.back();
      browser.now.should.have.title('');
      patient.forward();
      browser.now.should.have.title(/^(1|#b)$/);
    });
  }

  it("over a frame's own navigation, of any site", () => {
    context.show('');
    const inner = address(
      `<h1>First</h1><a href="/second?delay=100">On</a><button onclick="history.pushState(0, '')">Stay</button>`,
    );
    for (const source of [inner, elsewhere(browser, inner)]) {
      context.show(`<iframe src="${source}"></iframe>`);
      const frame = $('iframe').frame();
      frame('button').click();
      patient.back();
      frame('a').click();
      patient.back();
      frame('h1').now.should.have.text('First');
    }
  });

  it('onto a page that sends the user on, or that came from a form', () => {
    context.show(`<form method=post action=/posted><button>Go</button></form>`);
    $('button').click();
    context.show(
      `<script>onpageshow = () => sessionStorage.seen ? location.replace('/moved') : (sessionStorage.seen = 1)</script>`,
    );
    browser.visit('/last');
    patient.back();
    $('h1').should.have.text('/moved');
    patient.visit('/moved#end');
    patient.visit('/moved#end');
    browser.now.should.have.url('/moved#end');
  });

  it('fails where the page calls it off', function () {
    needs(this, browser, 'window.navigation');
    context.show(`<button onclick="history.pushState(0, '', '/kept')">Go</button>
      <script>navigation.onnavigate = (event) => { if (event.navigationType === 'traverse') event.preventDefault() }</script>`);
    $('button').click();
    failureOf(() => browser.waiting(500).back()).should.contain('the page had not changed');
    browser.now.should.have.url('/kept');
  });

  for (const [name, script] of Object.entries({
    'navigation.navigate': `navigation.navigate('/next?delay=100')`,
    'location.replace': `location.replace('/next?delay=100')`,
    'a form that a script sends': `Object.assign(document.body.appendChild(document.createElement('form')), { action: '/next' }).submit()`,
    'a window opened in place': `window.open('/next?delay=100', '_self')`,
    'one that another overtakes': `location.href = '/never'; location.href = '/next?delay=100'`,
    'a refresh that is added': `document.head.insertAdjacentHTML('beforeend', '<meta http-equiv=refresh content=0;url=/next>')`,
    'a blob': `location.href = window.URL.createObjectURL(new Blob(['<h1>/next'], { type: 'text/html' }))`,
    'document.write': `document.open(); document.write('<h1>/next</h1>'); document.close()`,
    'a javascript: address with a value': `location.href = 'javascript:&quot;<h1>/next&quot;'`,
    'history.back': `history.back()`,
    'a frame that moves the top': `document.body.appendChild(document.createElement('iframe')).contentWindow.eval('top.location = &quot;/next&quot;')`,
  })) {
    it(`is not needed to follow ${name}`, function () {
      browser.visit('/next');
      if (script.startsWith('navigation')) needs(this, browser, 'window.navigation');
      context.show(`<button onclick="${script}">Go</button>`);
      if (script.includes('javascript:'))
        gap(this, 'webkit', () => $('button').click(), 'the page was replaced');
      patient.$('button').click();
      patient.$('h1').should.have.text('/next');
    });
  }
});

feature('Windows that come and go', (context, browser, $) => {
  const patient = browser.waiting(60_000);
  const popupOf = (script) => {
    context.show(
      `<button id=b>Go</button><script>onmessage = ({ data }) => (document.title = data); b.onclick = () => { ${script} }</script>`,
    );
    return patient.popup(() => $('button').click());
  };
  const leaving = (when) => address(`<script>opener.postMessage('done', '*'); ${when}</script>`);

  for (const [name, script] of Object.entries({
    'as it loads': () => `open('${leaving('close()')}')`,
    'once it has loaded': () => `open('${leaving('onload = () => close()')}')`,
    'after a redirect to another site': () =>
      `open('${address('', { status: 302, headers: { location: elsewhere(browser, leaving('close()')) } })}')`,
    'by its opener, before it has a page': () =>
      `const opened = open('/never'); setTimeout(() => (opened.close(), postMessage('done')), 200)`,
    'by its opener, at once': () => `open().close(); postMessage('done')`,
  })) {
    it(`may be closed ${name}`, () => {
      context.show('');
      const popup = popupOf(script());
      browser.should.have.title('done');
      wait.retry(() => failureOf(() => popup.url).should.contain('the tab was closed'));
    });
  }

  for (const [name, script] of Object.entries({
    'with no opener': `open('/next', '_blank', 'noopener')`,
    'blank, and sent on later': `const opened = open(); setTimeout(() => (opened.location = '/next'), 200)`,
    'blank, and written in': `open().document.write('<h1>/next</h1>')`,
    'by a form': `Object.assign(document.body.appendChild(document.createElement('form')), { action: '/next', method: 'post', target: '_blank' }).submit()`,
    'by a page that then leaves': `open('/next'); location.href = '/away'`,
  })) {
    it(`may be opened ${name}`, () => {
      const popup = popupOf(script);
      popup.$('h1').should.have.text('/next');
      popup.close();
    });
  }

  it('may send their opener elsewhere as they close', () => {
    const popup = popupOf(
      `open('${address(`<button onclick="opener.location = '/home?delay=200'; window.close()">Allow</button>`).replaceAll("'", '%27')}')`,
    );
    popup.$('button').click();
    $('h1').should.have.text('/home');
  });
});
