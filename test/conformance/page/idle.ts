import { address, elsewhere, failureOf, needs, RAN_OUT, script, waitOf } from '../fixtures/pages';
import { once, shopOf } from '../fixtures/shop';

feature('Work that an action puts off', { isolate: 'test' }, (context, browser, $) => {
  const { shop, pay, expectDeclined } = shopOf(context);

  for (const [name, code] of Object.entries({
    'a debounce, and the request behind it': 'await pause(400); await ask(100)',
    'a timer of a whole second': 'await pause(1000)',
    'a debounce that is made with setInterval': `const start = Date.now();
      await new Promise((go) => { const id = setInterval(() => Date.now() - start > 300 && go(clearInterval(id)), 40); })`,
    'a timer whose code is text': `await new Promise((go) => { window.go = go; setTimeout('go()', 300); })`,
    'retries after pauses':
      'for (const delay of [200, 400, 600]) { await ask(10); await pause(delay); }',
    'a chain of 30 requests': `for (let row = 0; row < 30; row++) await ask(0, '/rows/' + row)`,
    'an animation by frames':
      'for (let frame = 0; frame < 15; frame++) await new Promise(requestAnimationFrame)',
    'an idle callback':
      'await pause(100); await new Promise((go) => requestIdleCallback(go)); await pause(100)',
    'a posted task': 'await scheduler.postTask(() => {}, { delay: 300 })',
    'messages to its own window': `for (let turn = 0; turn < 300; turn++) { postMessage(0); await ${once('window', 'message')}; }`,
    'a key that is derived': `const salt = new Uint8Array(8), key = await crypto.subtle.importKey('raw', salt, 'PBKDF2', false, ['deriveBits']);
      for (const end = Date.now() + 300; Date.now() < end; ) await crypto.subtle.deriveBits({ name: 'PBKDF2', salt, iterations: 5e4, hash: 'SHA-256' }, key, 256)`,
    'a database': `const opening = indexedDB.open('shop'); opening.onupgradeneeded = () => opening.result.createObjectStore('rows');
      await ${once('opening', 'success')};
      for (let row = 0; row < 40; row++) { const writing = opening.result.transaction('rows', 'readwrite');
        writing.objectStore('rows').put(row, row); await ${once('writing', 'complete')}; }`,
    'a file that is read': `for (let turn = 0; turn < 10; turn++) { const reader = new FileReader();
      reader.readAsDataURL(new Blob([new Uint8Array(2e6)])); await ${once('reader', 'load')}; }`,
    'a body that is read as a stream': `const reader = (await fetch('/late-body')).body.getReader(); while (!(await reader.read()).done);`,
    'a transition whose end it awaits': `b.style.cssText = 'transition: opacity 400ms'; b.offsetTop; b.style.opacity = 0.5; await ${once('document', 'transitionend')}`,
    'an animation whose end it awaits': 'await b.animate({ opacity: 0.5 }, 400).finished',
    'what an element that comes into view asks for': `await new Promise((go) => new IntersectionObserver(go).observe(out)); await ask(200)`,
    'a chain of promises too deep to follow':
      'await pause(50); for (let turn = 0; turn < 500; turn++) await null; await ask(200)',
  })) {
    it(`is waited for behind ${name}`, function () {
      const [global] = /requestIdleCallback|scheduler/.exec(code) ?? [];
      if (global) needs(this, browser, `window.${global}`);
      shop(`${code}; decline()`);
      pay();
      expectDeclined();
    });
  }

  for (const [name, work] of Object.entries({
    computes: 'for (const end = Date.now() + 1300; Date.now() < end; ); postMessage(true)',
    'answers at once, and again after a timer':
      'postMessage(false); setTimeout(postMessage, 500, true)',
    // Elsewhere a worker that has answered gets a second.
    ...(process.env.CONFORMANCE_TARGET === 'chromium' && {
      'answers at once, and then computes':
        'postMessage(false); for (const end = Date.now() + 1600; Date.now() < end; ); postMessage(true)',
    }),
  })) {
    it(`is waited for in a worker that ${name}`, () => {
      shop(
        'worker.postMessage(0)',
        `const worker = new Worker(${JSON.stringify(script(`onmessage = () => { ${work} }`))});
        worker.onmessage = ({ data }) => data && decline()`,
      );
      pay();
      expectDeclined();
    });
  }

  it('is waited for in a worker that the action starts', () => {
    shop(
      `new Worker(${JSON.stringify(script('setTimeout(postMessage, 400, 0)', { delay: 300 }))}).onmessage = decline`,
    );
    pay();
    expectDeclined();
  });

  it('is waited for in a worker that is a module', () => {
    const work = script('const later = setTimeout; onmessage = () => later(postMessage, 400, 0)');
    shop(
      'worker.postMessage(0)',
      `const worker = new Worker(${JSON.stringify(work)}, { type: 'module' }); worker.onmessage = decline`,
    );
    pay();
    expectDeclined();
  });

  it("is waited for behind a socket's answer", () => {
    shop(
      `socket.send('pay')`,
      `const socket = new WebSocket('/live?delay=400'); socket.onmessage = decline; socket.onopen = () => (document.title = 'open')`,
    );
    browser.should.have.title('open');
    pay();
    expectDeclined();
  });

  it('is waited for in a frame of another site', () => {
    browser.visit('/');
    const inner = address(
      `<script>onmessage = () => setTimeout(() => parent.postMessage(0, '*'), 400)</script>`,
    );
    shop(
      `frames[0].postMessage(0, '*')`,
      `onmessage = decline; document.write('<iframe src="${elsewhere(browser, inner).replaceAll("'", '%27')}"></iframe>')`,
    );
    pay();
    expectDeclined();
  });

  it('is waited for after later actions, in any tab', () => {
    const bob = context.newContext('bob');
    bob.show('<button>Bob</button>');
    shop('await ask(1800); decline()');
    pay();
    $('#idle').click();
    bob.$('button').click();
    bob.$('.error').should.not.be.present;
    $('.error').now.should.be.present;
  });

  it('is waited for in a page that came while the action waited for its element', () => {
    const next = address(
      `<button onclick="setTimeout(() => setTimeout(() => (className = 'error'), 700), 700)">Pay</button>`,
    );
    context.show(`<script>setTimeout(() => (location = ${JSON.stringify(next)}), 300)</script>`);
    pay();
    expectDeclined();
  });

  it('is waited for after a click on a picture that a timer has loaded', () => {
    shop(
      '',
      `const picture = Object.assign(new Image(50, 50), { alt: 'Buy', onclick: () => pause(300).then(decline) });
      setTimeout(() => document.body.append(Object.assign(picture, { src: '/picture' })), 100)`,
    );
    $('img').click();
    expectDeclined();
  });

  it('is waited for where a poll asks for the same address', () => {
    shop('await ask(500); decline()', 'setInterval(() => ask(500), 150)');
    pay();
    expectDeclined();
  });

  it("is waited for when it runs on the scheduler's message of a poll", () => {
    shop(
      'jobs.push(() => ask(300).then(decline))',
      `const jobs = [], { port1, port2 } = new MessageChannel();
      // The message that is waiting when the click comes was posted before it.
      port1.onmessage = () => (jobs.length ? jobs.pop()() : port2.postMessage(0));
      setTimeout(() => { port2.postMessage(0); document.title = 'busy'; }, 100)`,
    );
    browser.should.have.title('busy');
    pay();
    expectDeclined();
  });

  it('is waited for once a long timer has fired', () => {
    shop(`await pause(1100); document.title = 'late'; await ask(700); decline()`);
    pay();
    browser.should.have.title('late');
    expectDeclined();
  });

  it('includes the timers of a page that has just loaded', () => {
    shop('', 'pause(300).then(() => ask(100)).then(decline)');
    expectDeclined();
  });

  it('is waited for by whenIdle, although the test has seen a loading state', () => {
    shop(`out.innerHTML = '<li>Milk'; await ask(1500); decline()`);
    pay();
    $('li').should.be.visible;
    $('.error').whenIdle.text.should.equal('Declined');
    pay();
    failureOf(() => $('li').whenIdle.once.should.be.visible).should.contain('no such element');
  });

  it('is waited for by whenIdle on the browser', () => {
    shop(`await pause(300); alert('Declined')`);
    pay();
    browser.whenIdle.dialogs.map(({ message }) => message).should.eql(['Declined']);
  });
});

feature('Work that holds nothing up', { isolate: 'test' }, (context, browser, $) => {
  const { shop, pay, roundsHeldUp } = shopOf(context);
  const again = (work) => `(async () => { for (;;) { ${work}; await pause(60); } })()`;

  it('includes a timer of over a second', () => {
    shop(`out.innerHTML = '<i>Saved</i>'; await pause(2900); out.innerHTML = ''`);
    pay();
    $('.error').should.not.be.present;
    $('i').now.should.be.present;
  });

  it('includes a timer that was cleared, and an animation whose end nobody hears', () => {
    shop(`clearTimeout(setTimeout(decline, 900)); clearInterval(setInterval(decline, 900));
      cancelAnimationFrame(requestAnimationFrame(decline));
      (function again() { b.animate({ opacity: 0.9 }, 900); setTimeout(() => {}, 5000); })()`);
    roundsHeldUp(1).should.equal(0);
  });

  for (const [name, always] of Object.entries({
    'a ticker': 'setInterval(() => (out.textContent = Date.now()), 50)',
    'a loop of frames': '(function draw() { requestAnimationFrame(draw); })()',
    'a poll by XMLHttpRequest': `(function poll() { const x = new XMLHttpRequest(); x.open('GET', '/poll?delay=50');
      x.onload = async () => { await null; setTimeout(poll, 60); }; x.send(); })()`,
    'a poll by pictures': `setInterval(() => (new Image().src = '/poll?delay=200&t=' + Date.now()), 60)`,
    'a poll by scripts': `setInterval(() => document.head.append(Object.assign(document.createElement('script'),
      { src: ${JSON.stringify(script('', { delay: 200 }))} + '&t=' + Date.now() })), 60)`,
    'a poll that reads JSON': again(`await (await fetch('/poll?body=1')).json()`),
  })) {
    it(`includes ${name} from before the action`, () => {
      shop('', always);
      roundsHeldUp(2).should.equal(0);
    });
  }

  it('includes a poll that goes through a channel', () => {
    // It begins after the click, since a message that is waiting when input comes counts as the action's.
    shop(
      'window.isClicked = true',
      `const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => ask(20).then(() => setTimeout(() => port2.postMessage((document.title = 'polling')), 60));
      const id = setInterval(() => window.isClicked && port2.postMessage(clearInterval(id)), 100)`,
    );
    pay();
    browser.should.have.title('polling');
    waitOf($).should.not.contain(RAN_OUT);
  });

  it('includes the ticker of a page that has just loaded', () => {
    shop('', 'setInterval(() => {}, 100)');
    waitOf($).should.not.contain(RAN_OUT);
  });

  for (const [name, [start, words]] of Object.entries({
    ticker: ['setInterval(() => {}, 100)', /a setInterval of 100 ms \(begun at http\S+\/page:5\)/],
    poll: [
      again('await ask(50)'),
      /(POST http\S+|a setTimeout of 60 ms) \(begun at http\S+:[23]\)/,
    ],
  })) {
    it(`includes a ${name} that the action starts, after one wait that names it`, () => {
      shop(start);
      pay();
      failureOf(() => $('.error').waiting(600).once.should.be.present).should.match(words);
      waitOf($).should.not.contain(RAN_OUT);
      $('#idle').click();
      waitOf($).should.not.contain(RAN_OUT);
    });
  }
});

feature('Animations that a wait is for', { isolate: 'test' }, (context) => {
  /** Gives what the page has heard. It fades so many times, or until one of them is cut short. */
  function fade(user, { times = 1, more = '' } = {}) {
    const { shop, pay, expectDeclined } = shopOf(user);
    shop(
      `b.style.transition = 'opacity 950ms'; ${more};
      for (let turn = 1; turn <= ${times} && !log.includes('cut short'); turn++) {
        if (turn > 1) log.length = 0;
        b.offsetTop; b.style.opacity = 1 / (turn + 1);
        const [fading] = b.getAnimations();
        fading.finish = () => (log.push('cut short'), Animation.prototype.finish.call(fading));
        await pause(970); log.push('timer');
      }
      decline()`,
      `window.log = []; b.addEventListener('transitionend', () => log.push('end'))`,
    );
    pay();
    expectDeclined();
    return user.js('log');
  }

  it('end at once, with their events and then the timers that end with them', () => {
    fade(context, { times: Infinity }).should.eql(['cut short', 'end', 'timer']);
  });

  it('overtake no other work', () => {
    fade(context, { more: `pause(200).then(() => log.push('other'))` })[0].should.equal('other');
  });

  it("take their time with animations: 'real'", () => {
    fade(context.newContext({ animations: 'real' })).should.not.include('cut short');
  });
});

feature('Leaving a page', { isolate: 'test' }, (context, browser) => {
  const { shop, pay } = shopOf(context);
  const SAVE = `await ask(500); localStorage.saved = 'yes'`;

  for (const [name, leave] of Object.entries({
    reload: () => browser.reload(),
    visit: () => browser.visit('/next'),
    back: () => browser.back(),
  })) {
    it(`by ${name} does not overtake a write`, () => {
      browser.visit('/first');
      shop(SAVE);
      pay();
      leave();
      context.js('localStorage.saved').should.equal('yes');
    });
  }

  it('by close does not overtake a write', () => {
    browser.visit('/');
    const tab = browser.newTab();
    tab.visit(
      address(
        `<button onclick="fetch('/api?delay=500', { method: 'PUT' }).then(() => (localStorage.saved = 'yes'))">Save</button>`,
      ),
    );
    tab.$('button').click();
    tab.close();
    wait.until(() => context.js('localStorage.saved') === 'yes');
  });

  it('does not overtake a write that is behind a debounce and a read', () => {
    shop(`await pause(300); await fetch('/token?delay=100'); ${SAVE}`);
    pay();
    browser.reload();
    context.js('localStorage.saved').should.equal('yes');
  });

  it('is not held up by a read that never ends, or by a ticker', () => {
    shop(`fetch('/never'); setInterval(() => {}, 50)`);
    pay();
    failureOf(() => browser.forward())
      .should.contain('no later page')
      .and.not.contain(RAN_OUT);
  });

  it('is at once with now', () => {
    shop(`await ask(2500); localStorage.saved = 'yes'`);
    pay();
    browser.now.reload();
    expect(context.js('localStorage.saved')).to.equal(undefined);
  });
});
