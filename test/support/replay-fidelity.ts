import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { ROOT, project } from './project';
import { inReport } from './replay';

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
  (await app.results(['--trace', 'on-failure', ...args])).errors
    .map((error) => error.split('\n')[0])
    .should.eql(['The end']);
  await inReport(
    app.path('specford-results/report.html'),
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
       page()('#far').frame()('specford-target').should.be.present;
       page()('specford-target').should.not.be.present;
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
