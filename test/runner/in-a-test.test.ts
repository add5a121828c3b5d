import { expectExit, PAGES_ENV, project } from '../support/project';

const NOTE = "const note = (word) => require('fs').appendFileSync('notes', word + ' ');";
const withFeature = (code) =>
  project({ 'env.js': `${PAGES_ENV} exports.config.wait = 200;`, 'features/a.js': NOTE + code });

describe('Inside a test', () => {
  it('defer runs whatever happened, when what it belongs to ends', async () => {
    const { results, read } = withFeature(`
      let shared;
      before(() => shared.defer(() => note('root')));
      feature('F', (context, browser) => {
        shared = context;
        const later = (word) => context.defer(() => note(word));
        before(() => later('suite'));
        after(() => note('after'));
        describe('each', () => {
          beforeEach(() => later('hook'));
          afterEach(() => note('|'));
          it('fails', () => { later('a'); later('b'); browser.visit('/broken'); context.defer(() => browser.visit('/tidy')); throw new Error('own'); });
          it('times out', function (done) { this.timeout(700); context.defer(() => note(browser.url.slice(-4))); });
          it('skips', () => { later('c'); context.skip('no need'); });
          it('fails in cleaning', () => { later('d'); context.defer(async () => { throw new Error('dirty'); }); });
          it('skips, and fails in cleaning', () => { context.defer(() => { throw new Error('dirty'); }); context.skip('no need'); });
          it('never ends its cleaning', function () { this.timeout(100); context.defer(() => new Promise(() => {})); });
        });
        describe('broken', () => {
          beforeEach(() => { later('e'); throw new Error('hook'); });
          it('is kept from running', () => {});
        });
      });
      feature('G', () => it('comes last', () => note('G')));`);
    const { tests, errors } = await results();
    tests.should.eql([
      '✗ fails',
      '✗ times out',
      '- skips (no need)',
      '✗ fails in cleaning',
      '✗ skips, and fails in cleaning',
      '✗ never ends its cleaning',
      '- is kept from running',
      '✓ comes last',
    ]);
    errors
      .slice(2)
      .should.eql(['dirty', 'dirty', 'A clean-up had not finished after 100 ms.', 'hook']);
    read('notes').should.equal(
      'b a hook | tidy hook | c hook | d hook | hook | hook | e suite after G root ',
    );
    read('specford-results/f-each-fails/f.html').should.contain('/broken');
  });

  it('soft assertions fail the test at its end, with every message', async () => {
    const { results, read } = withFeature(`feature('F', (context, browser, $) => {
        describe('hooked', () => {
          beforeEach(() => { browser.visit('/shop'); browser.soft.should.have.title('Hook'); });
          it('goes on', () => {
            $('h1').soft.should.have.text('One');
            context.step('Pay', () => { note('went on'); $('h2').should.be.present; });
          });
          it('cannot be skipped away', () => context.skip('why not'));
        });
        describe('plain', () => it('starts clean', () => $('h1').soft.should.have.text('/shop')));
      });`);
    const { tests, errors } = await results();
    tests.should.eql(['✗ goes on', '✗ cannot be skipped away', '✓ starts clean']);
    errors[0].should.match(
      /^3 failures:\n {2}1\. .*title "Hook"[^]*a.js:3:[^]*2\. .*text "One"[^]*a.js:5:[^]*3\. .*"h2"[^]*In the step "Pay"/,
    );
    read('notes').should.equal('went on ');
  });

  it('steps, attachments and reasons reach the reports, through a shard too', async () => {
    const { run, read, write, path } = withFeature(`feature('F', (context, browser, $) => {
        afterEach(() => feature.currentTest.title === 'works' && context.attach('../log', 'late'));
        it('works', () => {
          context.step('Sign <in>', () => {
            browser.visit('/?html=<input type=password>');
            context.step('Type', () => $('input').fill('hunter2 secret'));
          });
          context.attach('sent', { password: 'hunter2 secret' });
          context.attach('page', browser.screenshot());
        });
        describe('later', () => {
          before(() => context.skip('no <printer>'));
          it('prints', () => {});
        });
      });`);
    expectExit(await run('--shard 1/1 -R junit'), 0).stdout.should.contain(
      '- prints (no <printer>)',
    );
    read('specford-results/f-works/attachments/sent.json').should.equal(
      '{\n  "password": "••••••"\n}',
    );
    read('specford-results/junit.xml')
      .should.contain('<skipped message="no &#60;printer&#62;"/>')
      .and.contain('[[ATTACHMENT|specford-results/f-works/attachments/log.txt]]');
    JSON.parse(read('specford-results/shard-1-of-1.json')).version.should.equal(3);
    expectExit(await run('merge -R html --results merged specford-results'), 0);
    write(
      'view/a.js',
      `feature('Report', (context, browser, $) => it('shows them', () => {
        browser.visit(${JSON.stringify(`file://${path('merged/report.html')}`)});
        $('.test.skipped').should.contain.text('prints (no <printer>)');
        $('.test.passed summary').click();
        $('tr.group').should.have.texts(['Sign <in>', 'Type']);
        $('.attachment h3').should.have.texts(['Attached: sent', 'Attached: page', 'Attached: ../log']);
        $('.attachment pre').last.should.have.text('late');
        $('.attachment img').should.be.visible;
      }));`,
    );
    expectExit(await run('view --wait 5s'), 0);
  });

  it('a hook outside any feature does not repeat the headings', async () => {
    const { run } = project({
      'env.js': `${PAGES_ENV} beforeEach(() => {}); afterEach(() => {});`,
      'specs/a.spec': "visit /a:\n  text '/a' exists\n  url contains '/a'",
    });
    expectExit(await run(), 0)
      .stdout.match(/^ +(a|visit \/a)$/gm)
      .should.eql(['  a', '    visit /a']);
  });
});
