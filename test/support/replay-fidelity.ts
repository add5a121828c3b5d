import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { ROOT, project } from './project';
import { inReport } from './replay';

/** Runs a test that fails on purpose at its end, and gives its report. */
async function traceToItsEnd(app, args) {
  const { errors } = await app.results(['--trace', 'on-failure', ...args]);
  errors.map((error) => error.split('\n')[0]).should.eql(['The end']);
  return app.path('specford-results/report.html');
}

/** Traces a page that has one of everything, and checks its replay. `args` choose the browser for both. */
export async function checkReplay(args) {
  const fixture = join(ROOT, 'test/report/fixtures/replay');
  const dot = new PNG({ width: 16, height: 16 });
  dot.data.fill(Buffer.from([0, 128, 0, 255, 255, 200, 0, 255]));
  const app = project({
    'env.js': "exports.config = { server: { static: 'site' } }",
    'features/everything.js': readFileSync(join(fixture, 'everything.js')),
    'site/dot.png': PNG.sync.write(dot),
    'site/own.woff2': readFileSync(
      join(ROOT, 'node_modules/mochawesome-report-generator/dist/roboto-light-webfont.woff2'),
    ),
  });
  cpSync(join(fixture, 'site'), app.path('site'), { recursive: true });
  await inReport(
    await traceToItsEnd(app, args),
    `it('looks as the page did', () => {
       ready();
       browser.evaluate(() => [frames[0], frames[0][0], frames[0][1], frames[0][2]].map(({ document }) => document.compatMode))
         .should.eql(['CSS1Compat', 'CSS1Compat', 'CSS1Compat', 'BackCompat']);
       looksLike('end');
     });
     it('runs and fetches nothing', () => {
       ready();
       $('.step').filter({ text: 'check { field: "Ticked" }' }).click();
       ready();
       const address = () => browser.evaluate(() => frames[0].location.href);
       const before = address();
       browser.evaluate(() => frames[0].document.querySelector('a').click());
       browser.evaluate(() => [typeof frames[0].ran, typeof frames[0].changes]).should.eql(['undefined', 'undefined']);
       [address(), browser.requests].should.eql([before, []]);
     });
     it('marks a target in a frame, and finds selectors there and in a shadow root', () => {
       $('.step').filter({ text: 'click { button: "Pay" }' }).click();
       ready();
       // Through the report's own script, since WebKit's selectors do not reach a frame without scripts.
       const marks = () => browser.evaluate(() => [frames[0], frames[0][1]].map(({ document }) => !!document.querySelector('specford-target')));
       wait.until(() => marks().should.eql([false, true]));
       for (const [selector, finding] of [
         ["{ button: 'Pay' }", '1 match <button>Pay</button> (in a frame)'],
         ["text 'Shadow, slotted'", /^1 match/],
         ['input:checked', /^1 match <input type="checkbox" aria-label="Ticked">$/],
         ['$({ role: "button", name: /^As/ })', /^1 match <button>Ask/],
         ["button 'Asks'", /^No match.*Ask/],
         ['p[', /not valid|not a valid/],
       ]) {
         $({ field: 'Try a selector' }).fill(selector);
         $('.findings').should.have.text(finding);
       }
     });`,
    {
      args,
      pictures: { end: app.path('specford-results/everything-fails-at-its-end/everything.png') },
    },
  );
}

/** Each paragraph is green in the page, and red or clear where a replay goes by the text of its sheets. */
export async function checkHardStyles(args) {
  const kinds = ['layered', 'unlayered', 'printed', 'supported', 'varied', 'inline', 'edited'];
  const app = project({
    'env.js': "exports.config = { server: { static: 'site' } }",
    'site/index.html': `<!doctype html><link rel=stylesheet href=main.css>
      <style>p:where(:not(#varied, #inline)) { background: green } #edited { background: red }</style>
      ${kinds.map((id) => `<p id=${id}>${id}`).join('')}</p>
      <dialog id=question>Sure?</dialog><dialog id=form style="padding: 80px">Form</dialog>`,
    'site/main.css': `@import url(low.css) layer(low);
      @import url(paper.css) print;
      @import url(never.css) supports(display: nonsense);
      html { --go: green }
      @media screen { #varied { background: var(--go); background-repeat: no-repeat } }`,
    'site/low.css': '#layered { background: red } @layer inner { #unlayered { background: red } }',
    'site/paper.css': '#printed { background: red }',
    'site/never.css': '#supported { background: red }',
    'features/a.js': `feature('F', (context, browser, $) => it('t', () => {
      browser.visit('/');
      $('#edited').click();
      browser.evaluate(() => {
        const sheet = document.styleSheets[1];
        sheet.cssRules[1].style.background = 'green';
        inline.style.background = 'var(--go)';
        inline.style.backgroundRepeat = 'no-repeat';
        form.showModal();
        question.showModal();
      });
      for (const id of ${JSON.stringify(kinds)}) $('#' + id).should.have.css('background-color', 'green');
      throw new Error('The end');
    }));`,
  });
  await inReport(
    await traceToItsEnd(app, args),
    `it('is as the page was', () => {
       ready();
       for (const id of ${JSON.stringify(kinds)}) page()('#' + id).should.have.css('background-color', 'green');
       browser.evaluate(() => frames[0].document.elementFromPoint(640, 360).id).should.equal('question');
     });`,
    { args },
  );
}
