import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { address, failureOf, gap, isWebKit, RAN_OUT, waitOf } from '../fixtures/pages';

feature('Pages and windows that come and go', { isolate: 'test' }, (context, browser, $) => {
  const stillWorks = () => $({ button: 'Count' }).click().should.have.attr('title', 'clicked');
  const COUNT = `<button onclick="this.title = 'clicked'">Count</button>`;

  for (const [name, leave] of Object.entries({
    reload: (tab) => tab.reload(),
    visit: (tab) => tab.visit('/other'),
    back: (tab) => tab.back(),
    'a script': (tab) => tab.evaluate(() => location.reload()),
  })) {
    it(`stay when a leave-guard is dismissed, after ${name}`, function () {
      browser.visit('/');
      context.show(
        `<input>${COUNT}<a href=/other>Leave</a><script>onbeforeunload = (e) => e.preventDefault()</script>`,
      );
      $('input').click().fill('kept');
      browser.answerDialog(false);
      gap(this, 'webkit', () => (leave(browser), browser.whenIdle.url), 'cannot stay on a page');
      // With no end to its wait, it would run into the test's timeout.
      leave(browser.waiting(600_000));
      $('input').should.have.value('kept');
      browser.dialogs.map(({ accepted }) => accepted).should.eql([false]);
      $('a').click();
      $('h1').should.have.text('/other');
    });
  }

  const next = address('<h1>Next</h1><p class=error>', { delay: 200 });
  for (const [name, code] of Object.entries({
    'location.replace': `location.replace('${next}')`,
    'the Navigation API': `window.navigation ? navigation.navigate('${next}') : (location = '${next}')`,
    'a form that a script submits': `f.action = '${next}'; f.submit()`,
    'window.open on itself': `window.open('${next}', '_self')`,
    // WebKit drops an assignment to `location` that comes just as the first navigation begins, but not a link.
    'one navigation that overtakes another': `location = '/never'; setTimeout(() => ${isWebKit ? `Object.assign(document.createElement('a'), { href: '${next}' }).click()` : `(location = '${next}')`})`,
    'a page that redirects as it loads': `location = '${address(`<script>location.replace('${next}')</script>`)}'`,
    'a page that redirects when it has loaded': `location = '${address(`<body onload="location = '${next}'">`)}'`,
    'a frame that sends the top page away': `frames[0].eval(\`top.location = '${next}'\`)`,
    'a blob': `location = URL.createObjectURL(new Blob(['<h1>Next</h1><p class=error>'], { type: 'text/html' }))`,
    'a javascript: address': `location = 'javascript:"<h1>Next</h1><p class=error>"'`,
    'document.write': `document.write('<h1>Next</h1><p class=error>'); document.close()`,
  })) {
    it(`give no verdict on a page that is leaving by ${name}`, function () {
      context.show(
        `<form id=f method=post></form><iframe></iframe><button id=b>Go</button><script>b.onclick = () => { ${code} }</script>`,
      );
      if (code.includes('javascript:'))
        gap(this, 'webkit', () => $('#b').click(), 'the page was replaced');
      $('#b').click();
      failureOf(() => $('.error').once.should.not.be.present).should.contain('it was there');
      $('h1').should.have.text('Next');
    });
  }

  for (const [name, code] of Object.entries({
    'print()': 'print()',
    "a frame's print()": 'frames[0].print()',
    // WebKit cannot stop one in the task that has asked for it.
    'a navigation that is stopped': `location = '/never'; ${isWebKit ? 'setTimeout(stop, 100)' : 'stop()'}`,
    'a navigation that the page takes over': `window.navigation?.addEventListener('navigate', (e) => e.intercept()); location = window.navigation ? '/mine' : '#mine'`,
    'a frame that is removed as it loads': `frames[0].location = '/never'; setTimeout(() => document.querySelector('iframe').remove())`,
    'a popup that is closed at once': `window.open('/never').close()`,
    'a popup that closes itself': `window.open('${address('<script>close()</script>')}')`,
    'a form that targets a frame': `f.target = 'inner'; f.submit()`,
  })) {
    it(`go on without a stall after ${name}`, () => {
      context.show(
        `<form id=f action=/other></form><iframe name=inner></iframe><button id=b>Go</button>${COUNT}<script>b.onclick = () => { ${code} }</script>`,
      );
      $('#b').click();
      waitOf($).should.contain('Page text').and.not.contain(RAN_OUT);
      stillWorks();
    });
  }

  it('wait and fail in a frame without scripts as in any other', function () {
    context.show(
      `<iframe sandbox width=500 height=300 srcdoc="<h2>Preview</h2><input><details><summary>More</summary><p>Small print</p></details>"></iframe>`,
    );
    const inside = $('iframe').frame();
    gap(this, 'webkit', () => inside('.error').should.not.be.present, 'whose scripts are blocked');
    inside('summary').click();
    inside('p').should.be.visible;
    inside('input').fill('Ann').should.have.value('Ann');
    inside('.error').should.not.be.present;
    failureOf(() => inside('h2').should.have.text('Other')).should.contain('"Preview" after 3 s');
  });

  it('keep downloads of one name apart, and save a PDF', () => {
    const file = (body, headers) => address('', { path: '/rows.pdf', body, headers });
    const attachment = { 'content-disposition': 'attachment; filename=rows.csv' };
    const pdf = file('%PDF-1.1', { 'content-type': 'application/pdf' });
    context.show(`<a href="${file('one', attachment)}">1</a> <a href="${file('two', attachment)}">2</a>
      <a href="${pdf}">3</a> <a href="${pdf}" target=_blank>4</a>${COUNT}`);
    const save = (link) => browser.download(() => $({ link }).click());
    ['1', '2', '3', '4']
      .map(save)
      .map(({ name, path }) => [name, basename(path), readFileSync(path, 'utf8')])
      .should.eql([
        ['rows.csv', 'rows.csv', 'one'],
        ['rows.csv', 'rows.csv', 'two'],
        ['rows.pdf', 'rows.pdf', '%PDF-1.1'],
        ['rows.pdf', 'rows.pdf', '%PDF-1.1'],
      ]);
    stillWorks();
  });

  if (process.env.CONFORMANCE_TARGET !== 'grid')
    it('finish a download whose tab has closed', () => {
      const headers = { 'content-disposition': 'attachment; filename=rows.csv' };
      const inner = address(`<a href="${address('', { path: '/late-body', headers })}">Save</a>`);
      context.show(`<a href="${inner}" target=_blank>Open</a>`);
      const popup = browser.popup(() => $('a').click());
      const { path } = browser.download(() => (popup.$('a').click(), popup.close()));
      readFileSync(path, 'utf8').should.equal('<!doctype html>');
    });
});
