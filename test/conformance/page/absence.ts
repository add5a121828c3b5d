import { address, failureOf, RAN_OUT, script, waitOf } from '../fixtures/pages';
import { shopOf } from '../fixtures/shop';

const NO_STORE = encodeURIComponent('{"cache-control":"no-store"}');
const DRAW_IN_SLICES = `const { port1, port2 } = new MessageChannel();
  for (const end = Date.now() + 200; Date.now() < end; ) await new Promise((go) => { for (const until = Date.now() + 4; Date.now() < until; ); port1.onmessage = go; port2.postMessage(0); })`;

/** Under the 50 ms that count as no delay. On a busy machine an endpoint cannot relay the events of 50 requests a second. */
const FAST = process.env.CONFORMANCE_TARGET === 'grid' ? 46 : 20;

feature('Absence', { isolate: 'test' }, (context, browser, $) => {
  const { shop, pay, expectDeclined, roundsHeldUp } = shopOf(context);

  it('does not hold while the server has yet to answer, and says what it waited for', () => {
    shop('await ask(400); decline()');
    pay();
    failureOf(() => $('.error').should.not.be.present).should.match(
      /it was there after 3 s[^]*judged after the answer to POST http.*\/api/,
    );
  });

  it('also names a request that is made only once the assertion has begun', () => {
    shop(`${DRAW_IN_SLICES}; await ask(400); decline()`);
    pay();
    failureOf(() => $('.error').once.should.not.be.present).should.match(
      /judged after the answer to POST http.*\/api/,
    );
  });

  for (const [name, assertion] of Object.entries({
    'a count of zero': () => $('.error').once.should.have.count(0),
    'a count below a number': () => $('.error').once.should.have.count({ below: 1 }),
    'a text': () => $('body').once.should.not.contain.text('Declined'),
    'a title': () => browser.once.should.not.have.title('Declined'),
  })) {
    it(`waits for the answer with ${name}`, () => {
      shop(`await ask(300); decline(); document.title = 'Declined'`);
      pay();
      failureOf(assertion).should.contain('Expected');
    });
  }

  for (const [name, code] of Object.entries({
    'a chain of requests': 'for (const path of ["/a", "/b", "/c"]) await ask(150, path)',
    'one request made again and again': 'for (let turn = 0; turn < 5; turn++) await ask(100)',
    'requests at the same time':
      'await Promise.all([50, 50, 50, 50, 400].map((delay) => ask(delay)))',
    'an XMLHttpRequest': `await new Promise((onload) => { const x = Object.assign(new XMLHttpRequest(), { onload }); x.open('GET', '/api?delay=300'); x.send(); })`,
    'a redirect': `await fetch('/api?status=302&delay=100&headers=' + encodeURIComponent('{"location":"/next?delay=300"}'))`,
    'a body that comes after its headers': `await (await fetch('/late-body?headers=${NO_STORE}')).text()`,
    'a request that fails': `await fetch('/api?delay=300&status=302&headers=' + encodeURIComponent('{"location":"ftp://x"}')).catch(() => {})`,
    'a script': `await import(${JSON.stringify(script('', { delay: 300 }))})`,
    'a picture': `await new Promise((onerror) => Object.assign(new Image(), { onerror, src: '/api?delay=300' }))`,
    'a request that ends a busy spell': `${DRAW_IN_SLICES}; await ask(200)`,
    'a request in the next frame': 'await new Promise(requestAnimationFrame); await ask(200)',
    "a worker's request": `ask(600); await askWorker(1200)`,
    'a worker to take up its message': 'await askWorker(300)',
    'the frames after an answer':
      'await ask(100); for (const frame of [1, 2]) await new Promise(requestAnimationFrame)',
    'drawing in slices': `await ask(100); ${DRAW_IN_SLICES}`,
  })) {
    it(`waits for ${name}`, () => {
      const work = script(
        `onmessage = ({ data }) => { for (const end = Date.now() + 60; Date.now() < end; ); fetch('/work?delay=' + data).then(() => postMessage(0)); }; postMessage(0)`,
      );
      shop(
        `${code}; decline()`,
        `const worker = new Worker(${JSON.stringify(work)}); worker.onmessage = () => (document.title = 'ready');
        const askWorker = (delay) => new Promise((onmessage) => Object.assign(worker, { onmessage }).postMessage(delay))`,
      );
      browser.should.have.title('ready');
      pay();
      expectDeclined();
    });
  }

  it('waits for a navigation that follows an answer, and for what that page asks', () => {
    const next = address(
      `<script>fetch('/api?delay=200').then(() => document.body.innerHTML = '<p class=error>')</script><body>`,
    );
    shop(`await ask(200); location = ${JSON.stringify(next)}`);
    pay();
    expectDeclined();
  });

  it('waits for a refresh that is due', () => {
    const next = address('<p class=error>');
    context.show(`<meta http-equiv=refresh content="1; url=${next}">`);
    expectDeclined();
    context.show('<p>', { headers: { refresh: `1; url=${next}` } });
    expectDeclined();
  });

  it('waits for a list that a page loads, whatever else has been seen of that page', () => {
    shop('', 'ask(400).then(decline)');
    $('h1').should.have.text('Shop');
    expectDeclined();
  });

  it('waits in a frame', () => {
    const inner = address(
      `<button onclick="fetch('/api?delay=300').then(() => (this.className = 'error'))">Pay</button>`,
    );
    context.show(`<iframe src="${inner}"></iframe>`);
    const inside = $('iframe').frame();
    inside('button').click();
    failureOf(() => inside('.error').once.should.not.be.present).should.contain('it was there');
  });

  it("waits for another user's action", () => {
    const bob = context.newContext('bob');
    bob.show('<h1>Bob</h1>');
    shop('await ask(400); decline()');
    pay();
    bob.$('.error').should.not.be.present;
    $('.error').now.should.be.present;
  });

  it('waits for a popup, which may close itself on its answer', () => {
    const signIn = address(
      `<button onclick="fetch('/api?delay=200').then(() => (opener.decline(), close()))">Sign in</button>`,
    );
    shop(`window.open(${JSON.stringify(signIn)})`, 'window.decline = decline');
    browser.popup(pay).$('button').click();
    expectDeclined();
  });

  it('is not ended by a sign of loading that was there before', () => {
    shop(
      'await ask(600); decline()',
      `document.querySelector('h1').innerHTML = '<i class=spinner>Loading</i>'`,
    );
    pay();
    $('.spinner').should.be.visible.and.have.text('Loading');
    expectDeclined();
  });

  it('waits each time, also where the page polls the same address', () => {
    shop(`out.innerHTML = ''; await ask(300); decline()`, 'setInterval(() => ask(20), 100)');
    for (let round = 0; round < 6; round++) {
      pay();
      expectDeclined();
    }
  });

  it('is not ended by seeing what was there before, or was only drawn again', () => {
    shop(
      `b.className = 'pressed'; document.querySelector('h1').outerHTML = '<h1>Shop</h1>'; await ask(600); decline()`,
    );
    pay();
    $('h1').should.be.visible.and.have.text('Shop');
    $('body').should.contain.text('Shop');
    $('#b').should.be.visible;
    expectDeclined();
  });

  for (const [name, [change, see]] of Object.entries({
    'an element that came': [`out.innerHTML = '<i>…</i>'`, () => $('i').should.be.visible],
    'an element that was shown': [`idle.hidden = false`, () => $('#idle').should.be.visible],
    'a text': [`b.textContent = 'Paying'`, () => $('#b').should.have.text('Paying')],
    'part of the text': [
      `out.textContent = 'One moment'`,
      () => $('body').once.should.contain.text('moment'),
    ],
    'a class': [`b.className = 'on'`, () => $('#b.on').should.be.present],
    'a disabled button': ['b.disabled = true', () => $('#b').should.not.be.enabled],
    'a wait': [`out.innerHTML = '<i>…</i>'`, () => wait.until($('i').is.visible)],
  })) {
    it(`is about the loading state once the test has seen ${name}`, () => {
      shop(`${change}; await fetch('/never')`, 'idle.hidden = true');
      pay();
      see();
      $('.error').should.not.be.present;
      waitOf($).should.not.contain(RAN_OUT);
      // Had any of those waited, it would have given the request up.
      failureOf(() => $('.error').whenIdle.waiting(100).once.should.be.present).should.match(
        /without an answer to GET .*\/never/,
      );
    });
  }

  it("is about a new page's loading state once the test has seen its spinner", () => {
    shop('', `out.innerHTML = '<p class=spinner>…</p>'; ask(2500).then(decline)`);
    $('.spinner').should.be.visible;
    $('.error').once.should.not.be.present;
  });

  it('waits again when the loading state is over', () => {
    shop(
      `out.innerHTML = '<i>…</i>'; await ask(500); out.innerHTML = ''; await ask(300, '/next'); decline()`,
    );
    pay();
    $('i').should.be.visible;
    $('i').should.not.be.present;
    $('.error').now.should.be.present;
  });

  it('looks at once with now', () => {
    shop('await ask(2500); decline()');
    pay();
    $('.error').now.should.not.be.present;
  });

  for (const [name, [onClick, always]] of Object.entries({
    polling: ['', `setInterval(() => fetch('/poll?delay=150&t=' + Date.now()), 100)`],
    'very fast polling': [
      '',
      `setInterval(() => fetch('/poll?delay=${FAST * 1.5}&t=' + Date.now()), ${FAST})`,
    ],
    'polling after each answer': [
      '',
      '(async () => { for (;;) { await ask(80); await new Promise((go) => setTimeout(go, 100)); } })()',
    ],
    'an event stream': [`window.events?.close(); window.events = new EventSource('/stream')`],
    'a fetched stream': [`window.stop(); fetch('/stream').then((response) => response.text())`],
    'a socket': [`new WebSocket('/live')`],
    'a beacon': [`navigator.sendBeacon('/never', 'x')`],
    'a response that the page does not read': [`fetch('/api?headers=${NO_STORE}')`],
    'a request from before the action': ['', `fetch('/never')`],
  })) {
    it(`is not held up by ${name}`, () => {
      shop(onClick, always);
      roundsHeldUp(5).should.equal(0);
    });
  }

  it('is not held up by a long poll that the action has had answered', () => {
    shop(
      'await ask(900)',
      `ask(700, '/wait').then(() => fetch('/wait?delay=9000', { method: 'POST' }))`,
    );
    pay();
    waitOf($)
      .should.match(/after the answer to POST /)
      .and.not.contain(RAN_OUT);
  });

  it('waits for a list that is fetched again on an answer that comes just after its first fetch', () => {
    shop(
      `const stop = new AbortController(); first.then(() => stop.abort());
       await fetch('/never', stop).catch(() => {}); await ask(300, '/list'); decline()`,
      `const first = ask(600, '/list')`,
    );
    pay();
    expectDeclined();
  });

  it('is not held up by long polls that each action has answered at once', () => {
    shop(
      `await fetch('/send?to=' + name)`,
      `const name = Math.random(); const poll = () => { const x = new XMLHttpRequest(); x.open('GET', '/listen?to=' + name + '&t=' + Math.random().toString(36)); x.onload = poll; x.send(); }; poll()`,
    );
    roundsHeldUp(5).should.equal(0);
  });

  it('is held up once by a request that never ends', () => {
    shop(`fetch('/never')`);
    pay();
    waitOf($).should.match(
      /went on after 3 s without an answer to GET http:\S+\/never \(begun at http:\S+\/page:5\)/,
    );
    waitOf($).should.not.contain(RAN_OUT);
    $('.error').should.not.be.present;
  });
});

feature("A page's scripts", { isolate: 'test' }, (context, browser, $) => {
  const app = script(
    'b.onclick = () => out.textContent++; f.oninput = () => (out.textContent = f.value)',
    { delay: 300 },
  );
  const page = (start) =>
    context.show(`<button id=b>Buy</button><input id=f><p id=out>0</p><script>${start}</script>`);

  it('have run before a click, though they come after the load and one after another', () => {
    const loader = script(`await import(${JSON.stringify(app)})`, { delay: 300 });
    page(`onload = () => setTimeout(() => import(${JSON.stringify(loader)}))`);
    $('#b').click();
    $('#out').now.should.have.text('1');
  });

  it('have run before a fill', () => {
    page(
      `onload = () => document.head.append(Object.assign(document.createElement('script'), { src: ${JSON.stringify(app)} }))`,
    );
    $('#f').fill('tea');
    $('#out').now.should.have.text('tea');
  });

  it('hold actions up once if one never comes', () => {
    page(`b.onclick = () => out.textContent++; onload = () => import('/never')`);
    const clickOnNothing = () => failureOf(() => $('#none').waiting(300).click());
    clickOnNothing().should.match(/without an answer to GET .*\/never/);
    clickOnNothing().should.not.contain(RAN_OUT);
    $('#b').click();
    $('#out').should.have.text('1');
  });
});
