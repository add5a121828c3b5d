import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { PAGES_ENV, expectExit, project } from '../support/project';
import { inReport, resourcesIn } from '../support/replay';
import { checkHardStyles, checkReplay } from '../support/replay-fidelity';

const visit = (html) => `visit('/?' + new URLSearchParams({ html: ${JSON.stringify(html)} }))`;
const tracedIn = (report) =>
  JSON.parse(/id="results">(.*?)<\/script>/s.exec(report)[1]).results.filter(({ trace }) => trace);
const tracesIn = (report) => tracedIn(report).map(({ title }) => title);
const traceIn = (report) =>
  JSON.parse(
    resourcesIn(report).find(({ reference }) => reference === tracedIn(report)[0].trace).text,
  );
const WEBGL =
  "<h1>Map</h1><canvas style='width: 900px; height: 500px'></canvas><script>const gl = document.querySelector('canvas').getContext('webgl'); gl.clearColor(0, 0.5, 1, 1); gl.clear(gl.COLOR_BUFFER_BIT)</script>";
const REPORT = 'specford-results/report.html';

async function reportOfStoredShard(version) {
  const { run, path } = project();
  const shard = join(__dirname, `fixtures/shard-results-v${version}.json`);
  expectExit(await run(['merge', shard, '-R', 'html']), 1);
  return path(REPORT);
}

describe('A replay', () => {
  it('shows a page as it was, and is inert', () => checkReplay([]));

  describe('of two users', () => {
    const CHAT = `<style>${'h1 { color: teal } '.repeat(50)}</style><h1>Chat</h1><input aria-label=Message><button>Send</button><p id=news></p><script>
      fetch('/listen?to=' + location.hash.slice(1)).then(() => (news.textContent = 'News'));
      document.querySelector('button').onclick = (event) => {
        console.log('sending');
        event.target.remove();
        fetch('/echo', { method: 'POST', body: '{"say":"</' + 'script>hi"}' }).then(() => fetch('/send?to=bob'));
      }</script>`;
    let chat;
    before(async () => {
      chat = project({
        'env.js': PAGES_ENV,
        'features/a.js': `feature('Calm', (context, browser) => it('passes', () => browser.${visit('<p>Calm')}));`,
        'features/b.js': `feature('Chat', (context) => {
          const [alice, bob] = ['alice', 'bob'].map((name) => context.newContext(name));
          it('delivers', () => {
            for (const user of [alice, bob]) user.browser.${visit(CHAT).slice(0, -1)} + '#' + user.name);
            wait.until(() => bob.browser.requests.length > 1);
            alice.$('input').fill('Hi');
            alice.$({ button: 'Send' }).click();
            bob.$('#news').should.have.text('News');
            bob.$('#news').now.should.have.text('Olds');
          });
        });`,
      });
      for (const shard of ['1/2', '2/2']) await chat.run(`--trace on-failure --shard ${shard}`);
      expectExit(await chat.run('merge -R html'), 1);
    });

    it('is kept only for a failure, with each resource once, in a shard of version 2', () => {
      tracesIn(chat.read(REPORT)).should.eql(['delivers']);
      resourcesIn(chat.read(REPORT))
        .filter(({ type }) => type === 'text/css')
        .should.have.length(1);
      [1, 2]
        .map((index) => JSON.parse(chat.read(`specford-results/shard-${index}-of-2.json`)).version)
        .should.eql([1, 2]);
    });

    it('opens on the failure after a merge, and is stepped through by mouse and keys', () =>
      inReport(
        chat.path(REPORT),
        `const chosen = $('.step[aria-current]');
         it('opens', () => {
           ready();
           $('.test').first.should.have.class('failed');
           chosen.should.contain.text('Olds');
           $('.source').should.contain.text("features/b.js:9 bob.$('#news').now");
           $('.pane .user').should.have.texts(['alice', 'bob']);
           $('.screen').first.should.be.inViewport;
           page(1)('specford-target').should.be.present;
         });
         it('shows both pages at each moment', () => {
           ready();
           for (const key of ['ArrowUp', 'ArrowUp']) browser.press(key);
           ready();
           chosen.should.contain.text('click').and.be.focused;
           $({ button: 'Before' }).should.have.attr('aria-pressed', 'true');
           page(0)('input').should.have.value('Hi').and.have.css('outline-style', 'auto');
           page(0)('specford-target').should.be.present;
           page(0)('button').should.be.present;
           page(1)('#news').should.have.text('');
           browser.press('ArrowRight');
           ready();
           page(0)('button').should.not.be.present;
           browser.press('ArrowDown');
           ready();
           page(1)('#news').should.have.text('News');
         });
         it('shows the console and the requests so far, with their bodies', () => {
           $('.console li').should.have.texts([/alice.*sending/]);
           const echo = $('.requests li').filter({ text: '/echo' }).last;
           echo.find('summary').click();
           echo.find('pre').should.have.texts(['{ "say": "</script>hi" }', /"method":"POST"/]);
           $('.step').filter({ text: 'fill' }).click();
           $('.console li').should.not.be.visible;
         });
         it('is accessible', () => { ready(); browser.should.be.accessible; });`,
      ));

    it('fits a phone, and is accessible in the dark', () =>
      inReport(
        chat.path(REPORT),
        `it('fits', () => {
           ready();
           $({ text: 'passes' }).click();
           browser.evaluate(() => document.documentElement.scrollWidth).should.equal(360);
           browser.should.be.accessible;
         });`,
        { options: { viewport: { width: 360, height: 700 }, colorScheme: 'dark' } },
      ));
  });

  it('shows the latest choice, however early or quickly it is made', async () => {
    const { run, path } = project({
      'env.js': PAGES_ENV,
      'features/a.js': `feature('F', (context, browser) => {
        it('travels', () => {
          ${['One', 'Two', 'Three', 'Four'].map((text) => `browser.${visit(`<p>${text}`)};`).join('')}
        });
        it('stays', () => {});
      });`,
    });
    expectExit(await run('--trace features'), 0);
    await inReport(
      path(REPORT),
      `const shows = (text) => {
         ready();
         $('.step[aria-current]').should.contain.text(text);
         $('.screen iframe').should.have.count(1);
         page()('p').should.have.text(text);
       };
       const beforeItIsDrawn = (deed) =>
         browser.evaluate((deed) => new Promise((resolve) => {
           const test = document.querySelector('.test');
           new MutationObserver((_, observer) => {
             observer.disconnect();
             if (deed === 'click') test.querySelectorAll('.step')[1].click();
             else test.dispatchEvent(new KeyboardEvent('keydown', { key: deed, bubbles: true }));
             requestAnimationFrame(() => resolve());
           }).observe(test, { childList: true });
           test.open = true;
         }), deed);
       it('keeps a click before the first frame', () => { beforeItIsDrawn('click'); shows('Two'); });
       it('keeps a key before the first frame', () => { beforeItIsDrawn('ArrowUp'); shows('Three'); });
       it('goes back to a page that is still being built', () => {
         $({ text: 'travels' }).click();
         shows('Four');
         browser.evaluate(() => [0, 1, 0].forEach((index) => document.querySelectorAll('.step')[index].click()));
         shows('One');
       });`,
    );
  });

  it('gives each of many quick steps the page that it left, and its own target', async () => {
    const { run, read } = project({
      'env.js': PAGES_ENV,
      'features/a.js': `feature('F', (context, browser, $) => it('t', () => {
        browser.${visit('<p>v0</p><input type=date><button style="margin-top: 3000px; display: block" onclick="this.remove()">Far</button>')};
        for (let round = 1; round <= 5; round++) {
          $('p').should.have.text('v' + (round - 1));
          browser.evaluate((text) => void (document.querySelector('p').textContent = text), 'v' + round);
        }
        $('input').fill('2030-01-02');
        $('button').click();
        const other = context.newContext('other');
        other.browser.visit('data:text/html,<p>v9');
      }));`,
    });
    expectExit(await run('--trace features'), 0);
    const { steps, moments } = traceIn(read(REPORT));
    const resources = resourcesIn(read(REPORT));
    const domAt = (moment) =>
      resources.find(({ reference }) => reference === moments[moment].at(-1).dom).text;
    const versionAt = (moment) => /"textContent":"v(\d)"/.exec(domAt(moment))[1];
    steps
      .slice(1, 11)
      .map(({ before, after }) => versionAt(before) + versionAt(after))
      .should.eql(['00', '01', '11', '12', '22', '23', '33', '34', '44', '45']);
    const [fill, click, last] = steps.slice(11);
    domAt(fill.before).should.not.contain('2030');
    domAt(fill.after).should.contain('2030').and.not.contain('rr_scrollTop');
    domAt(click.before)
      .should.contain('rr_scrollTop')
      .and.contain(`"id":${click.target.nodes[0]}}`);
    domAt(click.after).should.not.contain('"Far"');
    versionAt(last.after).should.equal('9');
    const targets = [steps[1], steps[9], fill, click].map(({ target }) => target.nodes.join());
    [targets[0] === targets[1], new Set(targets).size].should.eql([true, 3]);
  });

  it('holds no password in any spelling, even from before it was typed', async () => {
    const PASSWORD = `Zq9"x<&é /7\\Wv`;
    const spread = `<input id=p type=password><input id=kept type=password value=Zq9kept><button>Go</button><p id=out></p><script>
      document.querySelector('button').onclick = async () => {
        const { value } = p;
        p.type = kept.type = 'text';
        const ascii = JSON.stringify(value).replace(/[^ -~]|[<&]/g, (c) => '\\\\u' + c.charCodeAt(0).toString(16).padStart(4, 0));
        const forms = [value, ascii, encodeURIComponent(encodeURIComponent(value)), encodeURIComponent(value).replace(/%../g, (c) => c.toLowerCase()),
          value.replace(/\\W/g, (c) => '&#' + c.charCodeAt(0) + ';'), btoa(unescape(encodeURIComponent('ann:' + value)))];
        out.title = forms.join();
        out.append(...[...value].map((c) => Object.assign(document.createElement('b'), { textContent: c })));
        document.head.appendChild(document.createElement('style')).append('p::after { content: ' + JSON.stringify(value) + ' }');
        console.log(...forms);
        await fetch('/echo?' + new URLSearchParams({ value }), { method: 'POST', body: JSON.stringify({ forms, old_password: 'Zq9old' }) });
        out.append('Done');
      }</script>`;
    const { run, read, path } = project({
      'env.js': PAGES_ENV,
      'features/a.js': `const PASSWORD = ${JSON.stringify(PASSWORD)};
        feature('F', (context, browser, $) => {
          it('shows it first', () => {
            browser.visit('/');
            browser.evaluate((text) => void document.body.append(text), PASSWORD);
          });
          it('types it', () => {
            browser.${visit(spread)};
            $('#p').fill(PASSWORD);
            $('button').click();
            $('#out').should.contain.text('Done');
          });
        });`
        .replace('Zq9kept', `Zq9" + "kept`)
        .replace('Zq9old', `Zq9" + "old`),
    });
    expectExit(await run('--trace features'), 0);
    tracesIn(read(REPORT)).should.eql(['shows it first', 'types it']);
    const texts = resourcesIn(read(REPORT)).map(({ text }) => text);
    const readable = texts.map(
      (text) =>
        text + [...text.matchAll(/"textContent":"(.)"/g)].map(([, letter]) => letter).join(''),
    );
    // The page's own source holds the password that no field did, and is not what is tested.
    const leaks = readable.flatMap(
      (text) =>
        text
          .replace(/old_password(%3A|:)[+ ](%27|')Zq9|Zq9\\+" \+/g, '')
          .match(/.{0,40}(Zq9|7\\*Wv|pxOSJ4).{0,40}/g) ?? [],
    );
    leaks.should.eql([]);
    texts.join().should.contain('••••••');
    readdirSync(path('specford-results')).should.not.include('trace');
  });

  it('is that of the failed try for a flaky test, and works for a .spec file and a page on disk', async () => {
    const { run, read, write, path } = project({
      'page/index.html': '<h1>On disk</h1><img src=dot.svg>',
      'page/dot.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" id="dot"/>',
      'features/a.js': `let tries = 0;
        feature('F', (context, browser) => it('is flaky', () => {
          browser.visit('data:text/html,<p>Try ' + ++tries);
          tries.should.equal(2);
        }));`,
    });
    write('features/b.spec', `visit file://${path('page/index.html')}:\n  text 'Online' exists\n`);
    expectExit(await run('--trace=on-failure --retries 1 -j 1'), 1);
    tracesIn(read(REPORT)).should.eql(['is flaky', "text 'Online' exists"]);
    const all = resourcesIn(read(REPORT))
      .map(({ text }) => text)
      .join();
    all.should.contain('Try 1').and.contain('id="dot"').and.not.contain('Try 2');
  });

  it("has a page's styles that their text does not tell, and its dialogs in their order", () =>
    checkHardStyles([]));

  it('has a rule as a script has left it, however that changed it', async () => {
    const EDITS = [
      "rules[0].style.zIndex = '701'",
      "rules[0].style = 'z-index: 702'",
      "rules[0].styleMap.set('z-index', '703')",
      "rules[0].selectorText = '.n704'",
      "rules[0].insertRule('b { z-index: 705 }')",
      "rules[1].insertRule('b { z-index: 706 }')",
      "rules[1].media.mediaText = '(width: 707px)'",
      "sheet.deleteRule(2), sheet.insertRule('b { z-index: 708 }', 2)",
    ];
    const { run, read } = project({
      'env.js': PAGES_ENV,
      'features/a.js': `feature('F', (context, browser, $) => {
        for (const edit of ${JSON.stringify(EDITS)}) it('edits', () => {
          browser.${visit('<style>p { color: red } @media print { p { top: 0 } } i { top: 0 }</style><p>Text')};
          $('p').click();
          browser.evaluate((edit) => void new Function('sheet', 'rules', edit)(document.styleSheets[0], document.styleSheets[0].cssRules), edit);
          $('p').click();
        });
      });`,
    });
    expectExit(await run('--trace'), 0);
    const pages = resourcesIn(read(REPORT)).filter(({ type }) => type === 'dom');
    const found = pages.flatMap(({ text }) => text.match(/(?<=z-index: |\.n|width: )70\d/) ?? []);
    [...new Set(found)].sort().should.eql(EDITS.map((_, index) => `${701 + index}`));
  });

  it('pictures a WebGL canvas', async () => {
    const { run, path } = project({
      'env.js': PAGES_ENV,
      'features/a.js': `feature('F', (context, browser, $) => it('t', () => {
        browser.${visit(WEBGL)};
        $('h1').click();
        throw new Error('The end');
      }));`,
    });
    expectExit(await run('--trace on-failure'), 1);
    await inReport(path(REPORT), `it('looks the same', () => { ready(); looksLike('end'); });`, {
      pictures: { end: path('specford-results/f-t/f.png') },
    });
  });

  it("keeps a canvas's picture and the failure's own from spoiling each other", async () => {
    const { run, read, path } = project({
      'env.js': PAGES_ENV,
      'features/a.js': `feature('F', (context, browser, $) => {
        for (const n of [1, 2, 3, 4, 5, 6]) it('t' + n, () => {
          browser.${visit(WEBGL)};
          $('h1').click();
          throw new Error('The end');
        });
      });`,
    });
    expectExit(await run('--trace on-failure'), 1);
    const resources = resourcesIn(read(REPORT));
    const pictures = resources.flatMap(({ text }) => text.match(/"image":"[^"]+"/g) ?? []);
    new Set(pictures).size.should.equal(1);
    const ofFailures = [1, 2, 3, 4, 5, 6].map((n) => path(`specford-results/f-t${n}/f.png`));
    new Set(ofFailures.map((file) => readFileSync(file, 'base64'))).size.should.equal(1);
  });

  it('has the commands that led to a failed .spec observation', async () => {
    const html = '<input aria-label=Sum><button onclick="this.remove()">Pay</button>';
    const { run, path } = project({
      'env.js': PAGES_ENV,
      'features/a.spec': `visit /?${new URLSearchParams({ html })}:
  fill field 'Sum' '5'
  button 'Pay' exists
  click button 'Pay'
  field 'Sum' exists
  text 'Paid' exists
`,
    });
    expectExit(await run('--trace on-failure --wait 1s'), 1);
    await inReport(
      path(REPORT),
      `it('tells the story', () => {
         ready();
         $('.step').should.have.texts([/visit/, /fill/, /click/, /Paid/]);
         $('.step').at(2).click();
         $({ button: 'Before' }).click();
         ready();
         page()('button').should.be.present;
       });`,
    );
  });

  it('marks the frames that are too many', async () => {
    const { run, path } = project({
      'features/a.js': `feature('F', (context, browser) => it('t', () => {
        browser.visit('data:text/html,' + '<iframe srcdoc=Held></iframe>'.repeat(31));
        throw new Error('The end');
      }));`,
    });
    expectExit(await run('--trace on-failure'), 1);
    await inReport(
      path(REPORT),
      `it('says so', () => {
         ready();
         page()('iframe').at(29).frame()('body').should.have.text('Held');
         page()('iframe').at(30).frame()('body').should.contain.text('more than 30 frames');
       });`,
    );
  });

  it('leaves a page that is too large out, with a note', async () => {
    const { run, path } = project({
      'features/a.js': `feature('F', (context, browser, $) => it('t', () => {
        browser.visit('data:text/html,<div hidden id=a></div><script>a.innerHTML = "<i></i>".repeat(50_001)</script>');
        $('b').now.should.be.present;
      }));`,
    });
    expectExit(await run('--trace on-failure'), 1).stdout.should.contain('Expected "b"');
    statSync(path(REPORT)).size.should.be.below(200_000);
    await inReport(
      path(REPORT),
      `it('says so', () => { ready(); page()('body').should.contain.text('more than 50,000 elements'); });`,
    );
  });

  it('opens from a stored shard of version 2', async () => {
    await inReport(
      await reportOfStoredShard(2),
      `it('has its page and its pictures', () => {
         ready();
         page()('h1').should.have.text('Stored').and.have.css('color', 'teal');
         $('.comparison .picture').should.have.count(3);
       });`,
    );
  });

  it('opens from a stored shard of version 4', async () => {
    await inReport(
      await reportOfStoredShard(4),
      `it('has its page, its attachment and its picture', () => {
         ready();
         page()('h1').should.have.text('Stored').and.have.css('color', 'teal');
         $('.test').should.contain.text('A stored note');
         wait.until(() => browser.evaluate(() => [...document.images].some((image) => image.naturalWidth === 120)));
       });`,
    );
  });

  it('refuses a choice that it does not know, and can be turned off again', async () => {
    const { run, has } = project({ 'features/a.js': "it('t', () => {})" });
    expectExit(await run('--trace=on-fail'), 2).stderr.should.contain('Did you mean "on-failure"?');
    for (const off of ['--no-trace', '--trace=false'])
      expectExit(await run(`--trace ${off} features`), 0);
    has(REPORT).should.be.false;
  });
});
