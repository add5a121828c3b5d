import { address, elsewhere, failureOf, gap, needs } from '../fixtures/pages';

const SLOW = address('<h1>Slow</h1>', { delay: 250 });

feature('Navigation', (context, browser, $) => {
  it('returns from visit once the page has loaded', () => {
    context.show(
      `<img src="/image?delay=300"><script>onload = () => document.title = 'loaded'</script>`,
    );
    browser.title.should.equal('loaded');
  });

  it('follows redirects, by header and by script, and remembers the initial address', () => {
    browser.visit(address('', { status: 302, headers: { location: '/moved' } }));
    browser.now.should.have.url('/moved');
    context.show(`<script>location.replace('${SLOW}')</script><h1>First</h1>`);
    $('h1').now.should.have.text('Slow');
    browser.initialUrl.should.contain('First');
  });

  it('visits an error status, an empty answer, a download and a fragment', () => {
    context.show('<h1>Missing</h1>', { status: 404 });
    $('h1').now.should.have.text('Missing');
    browser.visit('/empty?status=500');
    browser.visit('/here');
    browser.visit('/empty?status=204');
    context.show('x', { headers: { 'content-disposition': 'attachment' } });
    browser.visit('/here#there');
    browser.now.should.have.url('/here#there');
  });

  it('names an address that cannot be reached, and goes on', () => {
    failureOf(() => browser.visit('http://127.0.0.1:2/x')).should.match(
      /^Could not visit http:\/\/127.0.0.1:2\/x: it could not be reached \(.+\)\.$/,
    );
    browser.visit('/after');
    $('h1').now.should.have.text('/after');
  });

  const ways = {
    'a link': `<a id=go href="${SLOW}">x</a>`,
    'a script': `<button id=go onclick="location.href = '${SLOW}'">x</button>`,
    'a script, a task later': `<button id=go onclick="setTimeout(() => location.href = '${SLOW}')">x</button>`,
    'the press alone': `<button id=go onmousedown="location.href = '${SLOW}'">x</button>`,
    'a form': `<form method=post action="${SLOW}"><button id=go>x</button></form>`,
    'a link to a page that redirects as it loads': `<a id=go href="${address(`<script>location.href = '${SLOW}'</script>`)}">x</a>`,
    'a link past a leave-guard': `<a id=go href="${SLOW}">x</a><script>onbeforeunload = (event) => event.preventDefault()</script>`,
  };
  for (const [name, html] of Object.entries(ways)) {
    it(`returns from a click after the navigation of ${name}`, () => {
      context.show(`<h1>Old</h1>${html}`);
      $('#go').click();
      $('h1').now.should.have.text('Slow');
    });
  }

  it('returns after the navigation of a key, a choice, a script, and a link to another site', () => {
    context.show(`<form method=post action="${SLOW}"><input></form>`);
    $('input').type('x\n');
    $('h1').now.should.have.text('Slow');
    context.show(`<select onchange="location.href = '${SLOW}'"><option>a<option>b</select>`);
    $('select').select('b');
    $('h1').now.should.have.text('Slow');
    browser.evaluate(() => void (location.href = '/scripted?delay=100'));
    $('h1').now.should.have.text('/scripted');
    context.show(`<a href="${elsewhere(browser, SLOW)}">x</a>`);
    $('a').click();
    $('h1').now.should.have.text('Slow');
  });

  it('returns from input whose handler is still busy when a page of another site arrives', () => {
    const { browser, $, show } = context.newContext();
    browser.visit('/');
    const leave = `location.href = '${elsewhere(browser, '/far')}'; for (const end = Date.now() + 400; Date.now() < end; );`;
    for (const [html, act] of [
      [`<button onclick="${leave}">x</button>`, () => $('button').click()],
      [`<button onmousedown="${leave}">x</button>`, () => $('button').click()],
      [`<input onkeydown="${leave}">`, () => $('input').press('Enter')],
    ]) {
      show(html);
      act();
      $('h1').now.should.have.text('/far');
    }
    browser.console.should.eql([]);
  });

  it('does not charge a slow server to the wait', () => {
    context.show(`<a href="/late?delay=3300">x</a>`);
    $('a').click();
    $('h1').now.should.have.text('/late');
  });

  const deadEnds = {
    'tel: link': '<a href="tel:123">x</a>',
    'mailto: link': '<a href="mailto:a@example.com">x</a>',
    'javascript: link': '<a href="javascript:void 0">x</a>',
    'link with a download attribute': '<a href="/file" download>x</a>',
    'link that is redirected to a 204': `<a href="${address('', { status: 302, headers: { location: '/empty?status=204' } })}">x</a>`,
    'link that the page stops': `<a href="/never" onclick="setTimeout(() => stop(), 100)">x</a>`,
    'link that the Navigation API takes over': `<a href="/inner">x</a><script>navigation.onnavigate = (event) => event.canIntercept && event.intercept()</script>`,
  };
  for (const [name, html] of Object.entries(deadEnds)) {
    it(`does not stall on a ${name}`, function () {
      const user = context.newContext();
      if (html.includes('navigation.')) needs(this, user.browser, 'window.navigation');
      user.show(`${html}<h1>Still here</h1>`);
      user.$('a').click();
      user.$('h1').now.should.have.text('Still here');
    });
  }

  it('stays when the leave-guard is dismissed', function () {
    const { show, browser, $ } = context.newContext();
    show(
      `<a href=/away>x</a><h1>Here</h1><script>onbeforeunload = (event) => event.preventDefault()</script>`,
    );
    browser.answerDialog(false);
    gap(this, 'webkit', () => $('a').click(), 'cannot stay on a page');
    $('a').click();
    $('h1').now.should.have.text('Here');
    browser.visit('/away');
  });

  it('uses a page whose image never arrives', () => {
    context.show(`<a href="${address('<img src=/never><h1>Usable</h1>')}">x</a>`);
    $('a').click();
    $('h1').now.should.have.text('Usable');
  });

  it('goes back and forward, also within a page, and reloads', () => {
    const { browser, $ } = context.newContext();
    browser.visit('/one');
    browser.visit('/two');
    browser.evaluate(() => history.pushState(null, '', '/three'));
    browser.back();
    browser.now.should.have.url('/two');
    browser.back();
    $('h1').now.should.have.text('/one');
    browser.forward();
    $('h1').now.should.have.text('/two');
    browser.forward();
    failureOf(() => browser.forward()).should.contain('there is no later page');
    browser.reload();
    $('h1').now.should.have.text('/three');
    browser.reloadInitial();
    $('h1').now.should.have.text('/two');
  });

  it('goes on waiting across a navigation that the page starts later', () => {
    context.show(`<script>setTimeout(() => location.href = '${SLOW}', 100)</script>`);
    $('h1').should.have.text('Slow');
  });
});
