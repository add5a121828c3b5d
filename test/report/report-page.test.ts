import { PAGES_ENV, expectExit, project } from '../support/project';
import { inReport } from '../support/replay';

const REPORT = 'specford-results/report.html';

describe("The report's page", () => {
  let made;
  let terminal;
  before(async () => {
    made = project({
      'env.js': PAGES_ENV,
      'features/a.js': `let tries = 0;
        feature('Shop', (context, browser, $) => {
          it('is quick', () => {});
          it('pays', () => {
            browser.visit('/');
            const status = ++tries === 1 ? 503 : 200;
            browser.evaluate(async (status) => {
              await fetch('/cart/' + status + '?at=' + Date.now());
              document.body.append('Got ' + (await fetch('/pay?status=' + status)).status);
            }, status);
            $('body').now.should.contain.text('Got 200');
          });
          describe('with a slow hook', () => {
            beforeEach((done) => setTimeout(done, 1500));
            afterEach((done) => setTimeout(done, 1500));
            it('is slow', () => {});
          });
          it('ships');
        });
        feature('Desk', () => it('breaks', () => { throw new Error('Out of order'); }));`,
    });
    terminal = expectExit(await made.run('--retries 1 -R spec -R html -R junit'), 1).stdout;
  });

  it("has the terminal's counts, an address for all that is chosen, and a sort by whole times", async () => {
    terminal.should.match(/3 passing[^]*1 pending[^]*1 failing/).and.contain('1 flaky');
    made.read('specford-results/junit.xml').should.match(/is slow"[^>]* time="([3-9]|\d\d)/);
    await inReport(
      made.path(REPORT),
      `const shown = $('.test:not([hidden]) .title');
       const again = () => { const { url } = browser; browser.visit('about:blank'); browser.visit(url); };
       it('counts', () => $('h1').should.have.text('1 failing, 3 passing (1 flaky), 1 pending'));
       it('keeps a filter and a search', () => {
         $({ button: 'Passing 3' }).click();
         $({ field: 'Search' }).fill('got 503');
         again();
         shown.should.have.texts([/pays/]);
         $({ button: 'Passing 3' }).should.have.attr('aria-pressed', 'true');
       });
       it('keeps the test that is open', () => {
         $({ text: 'is quick' }).click();
         again();
         $('.test[open] .title').should.have.texts([/is quick/]);
       });
       it('sorts', () => {
         $({ button: 'Slowest first' }).click();
         again();
         shown.first.should.contain.text('is slow');
         $('.test summary .number').first.should.have.text(/^([3-9]|\\d\\d)[.\\d]* s$/);
       });`,
    );
  });

  it("sets a flaky test's tries side by side, and marks where they part", () =>
    inReport(
      made.path(REPORT),
      `it('marks both', () => {
         $({ text: 'pays' }).click();
         $('.of-steps .differs').should.have.texts([/Got 200.*failed/, /Got 200/]);
         $('.of-requests .differs').should.have.texts([/pay.* 503/, /pay.* 200/]);
         $('.of-requests > p').should.contain.text('it got 503 in the failed try, and 200 in the other');
         browser.should.be.accessible;
       });`,
    ));

  it("does not hide a failure's title on a phone", () =>
    inReport(
      made.path(REPORT),
      `it('shows it', () => {
         $('.test.failed[open] .error').should.be.visible;
         browser.evaluate(() => {
           const title = document.querySelector('.test.failed .title');
           const { x, y } = title.getBoundingClientRect();
           return title.contains(document.elementFromPoint(x + 2, y + 5));
         }).should.be.true;
         $({ text: 'pays' }).click();
         $('.of-requests').should.be.visible;
         browser.evaluate(() => document.documentElement.scrollWidth).should.equal(390);
       });`,
      { options: { viewport: { width: 390, height: 400 } } },
    ));

  it('is not green when nothing ran', async () => {
    const { run, path } = project({ 'features/a.js': "it('is to come')" });
    expectExit(await run('-R html'), 0);
    await inReport(
      path(REPORT),
      `it('says so', () => $('header').should.contain.text('No test ran, 1 pending').and.have.class('unknown'));`,
    );
  });
});
