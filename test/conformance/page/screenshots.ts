import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { address, elsewhere, failureOf } from '../fixtures/pages';

const square = (options) =>
  `/square.svg?${new URLSearchParams({
    body: '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40"><rect width="40" height="40" fill="teal"/></svg>',
    headers: '{"content-type":"image/svg+xml"}',
    ...options,
  })}`;

feature('matchScreenshot', { isolate: 'test' }, (context, browser, $) => {
  const NAME = `run-${process.pid}`;
  let file;
  /** Makes what is there now the baseline, in the place that a failure names. */
  function approve(subject, options = {}) {
    file ??= /no baseline (.*\.png)/.exec(failureOf(() => subject.should.matchScreenshot(NAME)))[1];
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, subject.screenshot(options));
  }
  const box = (style = '', inner = '') =>
    `<div id=box style="position: relative; width: 100px; height: 100px; background: #eee; ${style}">${inner}</div>`;
  const spot = (style) => `<i style="position: absolute; width: 20px; height: 20px; ${style}"></i>`;
  const mismatchOf = (subject, options) =>
    failureOf(() => subject.now.should.matchScreenshot(NAME, options));
  after(() => file && rmSync(file));

  it('fails without a baseline, which is named for the test, the browser and the system', () => {
    context.show(box());
    for (const subject of [browser, $('#box')])
      failureOf(() => subject.should.matchScreenshot('a/b: c')).should.match(
        /there is no baseline .*screenshots\.ts-screenshots.a%2fb%3a c-(chromium|firefox|webkit)-\w+\.png\.\n.*--update-screenshots/,
      );
  });

  it('passes for the same page, and counts the pixels of another', () => {
    context.show(box());
    approve(browser);
    browser.should.matchScreenshot(NAME);
    context.show(box('', spot('background: red')));
    mismatchOf(browser).should.contain('400 pixels (0.043%) differed');
  });

  it('sees a slight change of colour, and of size whatever the tolerance', () => {
    context.show(box());
    approve($('#box'));
    context.show(box('background: #ddd'));
    mismatchOf($('#box')).should.contain('10000 pixels (100%) differed');
    context.show(box('height: 101px'));
    mismatchOf($('#box'), { tolerance: 0.5 }).should.contain(
      '100 by 101 pixels, and not 100 by 100',
    );
  });

  it('takes a tolerance as a share or as a number of pixels', () => {
    context.show(box());
    approve($('#box'));
    context.show(box('', spot('background: red')));
    for (const tolerance of [0.04, 400]) $('#box').should.matchScreenshot(NAME, { tolerance });
    for (const tolerance of [0.039, 399, 1])
      mismatchOf($('#box'), { tolerance }).should.contain('400 pixels');
  });

  it('tries until the picture matches', () => {
    context.show(box());
    approve($('#box'));
    context.show(
      `${box('background: red')}<script>setTimeout(() => (box.style.background = '#eee'), 500)</script>`,
    );
    $('#box').waiting(20_000).should.matchScreenshot(NAME);
  });

  it('does not pass before the last action has had its effect', () => {
    context.show(
      `${box()}<button onclick="fetch('/api?delay=500').then(() => (box.style.background = 'red'))">Go</button>`,
    );
    approve($('#box'));
    $('button').click();
    failureOf(() => $('#box').once.should.matchScreenshot(NAME)).should.contain('differed');
  });

  for (const [kind, load] of Object.entries({
    'a picture': (url) => `box.append(Object.assign(new Image(), { src: '${url}' }))`,
    'a background': (url) => `box.style.backgroundImage = 'url("${url}")'`,
    'a font': (url) =>
      `const font = new FontFace('f', 'url("${url}")'); document.fonts.add(font); font.load()`,
  })) {
    it(`does not pass while ${kind} is loading`, () => {
      context.show(box());
      approve($('#box'));
      browser.evaluate(`() => { ${load('/never')} }`);
      wait.until(() => browser.requests.some(({ url }) => url.endsWith('/never')));
      mismatchOf($('#box')).should.contain('was still loading');
    });
  }

  it('loads lazy pictures for a whole page', () => {
    const page = (loading) =>
      `<div style="height: 4000px"></div><img loading=${loading} width=40 height=40 src="${square({ loading })}">`;
    context.show(page('eager'));
    approve(browser, { fullPage: true });
    context.show(page('lazy'));
    browser.waiting(20_000).should.matchScreenshot(NAME, { fullPage: true });
    $('img').should.have.attr('loading', 'lazy');
  });

  it('ends animations, holds endless ones at their start, and then lets those go on', () => {
    context.show(
      box('', spot('background: red; left: 60px') + spot('background: blue; top: 50px')),
    );
    approve($('#box'));
    context.show(
      `<style>@keyframes go { to { translate: 60px } }</style>` +
        box(
          '',
          spot('background: red; animation: go 600s forwards') +
            spot('background: blue; top: 50px; animation: go 1s infinite'),
        ),
    );
    $('#box').now.should.matchScreenshot(NAME);
    wait.until(() => $('i').last.box.x > 10);
  });

  it('hides the caret', () => {
    const field = (caret) => `<input style="font-size: 40px; outline: 0; caret-color: ${caret}">`;
    context.show(field('transparent'));
    approve($('input').click());
    context.show(field('red; caret-animation: manual'));
    $('input').click().now.should.matchScreenshot(NAME);
    $('input').should.have.css('caret-color', 'red');
  });

  it('paints masks over, on a scrolled page and in a frame', () => {
    const page = (colour, frameColour) =>
      context.show(
        `<div style="height: 2000px"></div>` +
          box(
            '',
            `${spot(`background: ${colour}`)}<iframe style="border: 0; margin: 40px; width: 50px; height: 50px" src="${elsewhere(browser, address(spot(`background: ${frameColour}`)))}"></iframe>`,
          ),
      );
    context.show('');
    page('#f0f', '#f0f');
    $('#box').scrollIntoView();
    $('iframe').frame()('i').should.be.visible;
    approve($('#box'));
    page('red', 'blue');
    $('#box').should.matchScreenshot(NAME, { mask: ['i', $('iframe').frame()('i')] });
    mismatchOf($('#box'), { mask: $('i') }).should.contain('400 pixels');
  });

  it('refuses what could only pass wrongly', () => {
    context.show(box('display: none'));
    mismatchOf($('#box')).should.contain('it was hidden');
    failureOf(() => browser.should.not.matchScreenshot(NAME)).should.contain(
      'cannot go with "not"',
    );
    mismatchOf(browser, { tolerance: 1.5 }).should.contain('options.tolerance must be');
    mismatchOf(browser, { mask: context.newContext().$('p') }).should.contain('another tab');
    failureOf(() => 'text'.should.matchScreenshot(NAME)).should.contain('not on a plain value');
  });
});
