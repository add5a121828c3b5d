import { address, failureOf, isWebKit, RAN_OUT, waitOf } from '../fixtures/pages';
import { shopOf } from '../fixtures/shop';

feature('The observer', { isolate: 'test' }, (context, browser, $) => {
  const { shop, pay, expectDeclined, roundsHeldUp } = shopOf(context);

  it('leaves the built-ins looking as they do', () => {
    browser.visit('/');
    const looks = browser.evaluate(() =>
      [
        setTimeout,
        fetch,
        requestAnimationFrame,
        XMLHttpRequest.prototype.open,
        Worker,
        addEventListener,
        Function.prototype.toString,
      ].map((one) => [one.name, one.length, `${one}`.replace(/\s+/g, ' ')]),
    );
    const lengths = {
      setTimeout: 1,
      fetch: 1,
      requestAnimationFrame: 1,
      open: 2,
      Worker: 1,
      addEventListener: 2,
      toString: 0,
    };
    looks.should.eql(
      Object.entries(lengths).map(([name, length]) => [
        name,
        length,
        `function ${name}() { [native code] }`,
      ]),
    );
    context.js('new MessageChannel().constructor === MessageChannel').should.equal(true);
    context
      .js(`Reflect.ownKeys(window).filter((key) => /specford/i.test(String(key)))`)
      .should.eql([]);
  });

  it('keeps their arguments, their receivers and their errors', () => {
    browser.visit('/');
    const seen = browser.evaluate(async () => {
      const thrownBy = (call) => {
        try {
          call();
        } catch (error) {
          return error.name;
        }
      };
      const given = await new Promise((go) =>
        setTimeout(
          function (...args) {
            go([this === window, ...args]);
          },
          '1',
          'a',
          'b',
        ),
      );
      return {
        given,
        thrown: [
          () => setTimeout.call({}, () => {}),
          () => setTimeout(),
          () => requestAnimationFrame(1),
          () => new XMLHttpRequest().send(),
          () => Worker('a.js'),
          () => Function.prototype.toString.call({}),
        ].map(thrownBy),
        rejected: await fetch('http://[').catch((error) => error.name),
        isPromise: fetch('/') instanceof Promise,
      };
    });
    seen.should.eql({
      given: [true, 'a', 'b'],
      thrown: [
        'TypeError',
        'TypeError',
        'TypeError',
        'InvalidStateError',
        'TypeError',
        'TypeError',
      ],
      rejected: 'TypeError',
      isPromise: true,
    });
  });

  it('lets the page hear of what a timer throws, and of a request that fails unhandled', () => {
    context.show(`<script>window.heard = [];
      onerror = (message, file, line) => heard.push(line); onunhandledrejection = ({ reason }) => heard.push(reason.name);
      setTimeout(() => { fetch('/hang-up'); throw new Error('in a timer'); })</script>`);
    browser.whenIdle.evaluate(() => window.heard).should.eql([3, 'TypeError']);
  });

  it('leaves working what a page takes from its frames', () => {
    context.show(`<iframe sandbox=allow-same-origin srcdoc="<p>"></iframe><script>onload = () => {
      window.heard = [];
      frames[0].document.addEventListener('click', () => heard.push('frame without scripts'));
      frames[0].document.body.click();
      const frame = document.body.appendChild(document.createElement('iframe'));
      const { setTimeout: borrowed, document: inner } = frame.contentWindow, moved = inner.createElement('p');
      moved.addEventListener('click', () => heard.push('moved node'));
      document.body.append(moved);
      frame.remove();
      moved.click();
      borrowed.call(window, () => heard.push('borrowed timer'));
    }</script>`);
    browser.whenIdle
      .evaluate(() => window.heard)
      .should.eql(
        // WebKit calls no listener in a frame without scripts, with the observer or without.
        ['frame without scripts', 'moved node', 'borrowed timer'].slice(isWebKit ? 1 : 0),
      );
  });

  const WORK = 'await pause(200); await ask(200); decline()';
  const POLL = 'setInterval(() => ask(100), 60);';
  for (const [name, setUp] of Object.entries({
    'breaks its built-ins': `const kinds = [Map, Set, WeakMap], broken = () => { throw new Error('replaced') };
      const replace = (owner, names) => { for (const name of names.split(' ')) owner[name] = broken; };
      replace(window, 'Map Set WeakMap Proxy CustomEvent URL'); replace(JSON, 'parse stringify'); replace(Reflect, 'apply construct');
      replace(Array.prototype, 'map filter push slice forEach'); replace(Function.prototype, 'apply call');
      for (const { prototype } of kinds) replace(prototype, 'get set add delete forEach');
      replace(performance, 'now dispatchEvent'); replace(Object.prototype, 'toJSON');
      Array.prototype[Symbol.iterator] = broken;`,
    'wraps them, as an error tracker does': `for (const name of ['setTimeout', 'setInterval']) { const own = window[name];
        window[name] = (run, ...rest) => own((...args) => { try { return run(...args); } finally { window.wrapped = true; } }, ...rest); }
      const own = fetch; window.fetch = (...args) => new Promise((go, fail) => own(...args).then(go, fail));`,
    'fakes its own time': 'Date.now = () => 0; window.performance = { now: () => 0 };',
  })) {
    it(`works on a page that ${name}`, () => {
      shop(WORK, setUp + POLL);
      pay();
      expectDeclined();
      roundsHeldUp(1).should.equal(0);
    });
  }

  it('works under a strict content policy, which still refuses code as text', () => {
    const policy = `default-src 'none'; connect-src 'self'; script-src 'nonce-a'; require-trusted-types-for 'script'`;
    context.show(
      `<button id=b>Pay</button><script nonce=a>b.onclick = () => {
        try { setTimeout('document.title = "evaluated"'); } catch {}
        setTimeout(() => (b.className = 'error'), 300); }</script>`,
      { headers: { 'content-security-policy': policy } },
    );
    pay();
    expectDeclined();
    browser.should.have.title('');
  });

  for (const [name, make] of Object.entries({
    'that a script writes': `const { contentDocument: inner } = document.body.appendChild(document.createElement('iframe'));
      inner.open(); inner.write('<body>'); inner.close();`,
    'that is blank': `document.body.append(document.createElement('iframe'));`,
  })) {
    it(`works in a frame ${name}`, () => {
      shop('frames[0].setTimeout(decline, 300)', make);
      pay();
      expectDeclined();
    });
  }

  it('works in a popup', () => {
    const late = address(
      `<script>setTimeout(() => (document.body.className = 'error'), 400)</script><body>`,
    );
    shop(`window.open(${JSON.stringify(late)})`);
    const popup = browser.popup(pay);
    failureOf(() => popup.$('.error').once.should.not.be.present).should.contain('it was there');
  });

  it('is not held up by a frame that is hidden, and so draws nothing', () => {
    shop('frames[0].requestAnimationFrame(() => {})', `document.write('<iframe hidden></iframe>')`);
    pay();
    waitOf($).should.not.contain(RAN_OUT);
  });
});
