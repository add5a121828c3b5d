import { spawn, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { failureOf, gap } from '../fixtures/pages';

const headersOf = ({ browser, $ }, url = '/echo') => (
  browser.visit(url),
  JSON.parse($('pre').text).headers
);
const STORE = `<script>document.cookie = 'a=1'; localStorage.a = 1</script>`;
const STORED = '[document.cookie, localStorage.a]';

feature('Contexts', function (context, browser) {
  it('is `this` in the feature', () => expect(this).to.equal(context));

  it('gives each user cookies and storage of its own', () => {
    const other = context.newContext();
    context.show(STORE);
    other.show('');
    other.js(STORED).should.eql(['', undefined]);
  });

  it('keeps them from test to test', () => {
    context.js(STORED).should.eql(['a=1', '1']);
  });

  it('gives focus and blur events to a user whose window is not the newest', () => {
    const [older, newer] = [context.newContext(), context.newContext()];
    for (const user of [older, newer])
      user.show(
        `<script>seen = []</script><input onfocus="seen.push('focus')" onblur="seen.push('blur')"><textarea></textarea>`,
      );
    older.$('input').fill('a');
    older.$('textarea').focus();
    older.js('seen').should.eql(['focus', 'blur']);
  });

  it('reads, sets and clears cookies', () => {
    browser.setCookie({ name: 'b', value: '2', httpOnly: true });
    browser.cookies
      .find(({ name }) => name === 'b')
      .should.include({ value: '2', httpOnly: true, domain: '127.0.0.1', path: '/' });
    headersOf(context).cookie.should.contain('b=2');
    browser.clearCookies();
    browser.cookies.should.eql([]);
  });

  it('applies the viewport, locale, time zone, user agent and headers to one user', () => {
    const user = context.newContext('abroad', {
      viewport: { width: 600, height: 400 },
      locale: 'de-DE',
      timezone: 'Asia/Tokyo',
      userAgent: 'Tester/1',
      headers: { 'X-Team': 'blue' },
    });
    const headers = headersOf(user);
    headers.should.include({ 'user-agent': 'Tester/1', 'x-team': 'blue' });
    headers['accept-language'].should.match(/^de-DE/);
    user
      .js(
        '[innerWidth, innerHeight, navigator.language, (1.5).toLocaleString(), new Date(0).getHours()]',
      )
      .should.eql([600, 400, 'de-DE', '1,5', 9]);
    headersOf(context).should.not.have.property('x-team');
    context.js('[innerWidth, innerHeight]').should.eql([1280, 720]);
  });

  it('sends credentials to their origin alone, and gives up on wrong ones', () => {
    const headingFor = (httpCredentials, host = '127.0.0.1') => {
      const user = context.newContext({ httpCredentials });
      user.browser.visit(new URL('/private', browser.url).href.replace('127.0.0.1', host));
      return user.$('h1').text;
    };
    headingFor({ username: 'ann', password: 'let me in' }).should.equal('/private');
    headingFor({ username: 'ann', password: 'let me in' }, 'localhost').should.equal('Denied');
    headingFor({ username: 'ann', password: 'mistaken' }).should.equal('Denied');
    headingFor(undefined).should.equal('Denied');
  });

  it('accepts a self-signed certificate only when told to', async () => {
    const pem = execFileSync(
      'openssl',
      'req -x509 -newkey rsa:2048 -nodes -subj /CN=x -keyout - -out -'.split(' '),
      { stdio: 'pipe' },
    );
    const script = `const s = https.createServer({ key: process.env.PEM, cert: process.env.PEM }, (_, r) => r.end('<h1>Secure</h1>'))
      .listen(0, '127.0.0.1', () => console.log(String(s.address().port)))`;
    const server = spawn(process.execPath, ['-e', script], { env: { PEM: pem.toString() } });
    try {
      const url = `https://127.0.0.1:${Number(await once(server.stdout, 'data'))}/`;
      const trusting = context.newContext({ ignoreHttpsErrors: true });
      trusting.browser.visit(url);
      trusting.$('body').should.contain.text('Secure');
      trusting.http.get(url).body.should.contain('Secure');
      const wary = context.newContext();
      failureOf(() => wary.http.get(url)).should.contain('self-signed certificate');
      failureOf(() => wary.browser.visit(url)).should.match(/could not be reached/);
    } finally {
      server.kill();
    }
  });

  it('works with scripts turned off', function () {
    gap(
      this,
      ['firefox', 'webkit'],
      () => context.newContext({ javaScript: false }).show(''),
      'does not support the option javaScript',
    );
    const { $, show } = context.newContext({ javaScript: false });
    show(`<p>off</p><noscript>No scripts</noscript><script>document.querySelector('p').textContent = 'on'</script>
      <form action="/echo?delay=200" method=post><input name=q><input type=checkbox name=c><button>Go</button></form>`);
    $('body').should.contain.text('off No scripts');
    $('[name=q]').fill('abc');
    $('[name=c]').check();
    $('button').click();
    JSON.parse($('pre').now.text).body.should.equal('q=abc&c=on');
  });

  it('saves cookies and the local storage of each origin, for another user to start from', () => {
    const first = context.newContext();
    first.show(STORE);
    const other = first.browser.url
      .replace('127.0.0.1', 'localhost')
      .replace('localStorage.a', 'localStorage.b');
    first.browser.visit(other);
    const state = JSON.parse(JSON.stringify(first.saveState()));
    const second = context.newContext({ state: () => state });
    second.show('');
    second.js(STORED).should.eql(['a=1', '1']);
    second.js('localStorage.clear()');
    second.browser.visit(new URL('/', other).href);
    second.js('localStorage.b').should.equal('1');
    second.browser.requests.should.have.length(2);
    failureOf(() => context.newContext({ state: { version: 2 } }).browser.url).should.contain(
      'needs a newer Specford',
    );
  });

  it('refuses an unknown option', () => {
    failureOf(() => context.newContext({ viewPort: {} })).should.equal(
      'options has no key "viewPort". Did you mean "viewport"?',
    );
  });
});

feature('Contexts that are reset for each test', { isolate: 'test' }, (context) => {
  for (const title of ['start clean', 'start clean again']) {
    it(title, () => {
      context.show('');
      context.js(STORED).should.eql(['', undefined]);
      context.show(STORE);
    });
  }
});
