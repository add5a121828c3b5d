import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { filesIn } from '../support/output';
import { PAGES_ENV, expectExit, project, requireCommands } from '../support/project';

const PASSWORD = 'tr0ub&dor <3';
const MARKUP = '</script><img src=x onerror=alert(1)>';
const PAGE = `<form action=/in><input name=p type=password oninput="console.log('typed', value); setAttribute('value', value)"></form><img src="/gone?status=404">`;
const FEATURE = `feature('Shop', (context) => {
  const [alice, bob] = ['alice', 'bob'].map((name) => context.newContext(name));
  it('opens', () => alice.browser.visit('/'));
  it('sells ${MARKUP} \\u0000', () => {
    for (const user of [alice, bob]) user.browser.visit('/?' + new URLSearchParams({ html: ${JSON.stringify(PAGE)} }));
    alice.$('input').fill('${PASSWORD}');
    console.log('using ${PASSWORD}');
    bob.$('input').fill('${PASSWORD}').press('Enter');
    bob.$({ button: 'Buy' }).now.click();
  });
  it('ships');
});`;

describe('Evidence and reports', () => {
  let shop;
  let run;
  const FOLDER = 'shop-sells-script-img-src-x-onerror-alert-1';
  before(async () => {
    shop = project({ 'env.js': PAGES_ENV, 'features/shop.js': FEATURE });
    run = expectExit(
      await shop.run(
        '-R spec -R junit -R json=specford-results/all.json --trace --console --shard 1/1',
      ),
      1,
    );
  });

  it("saves each user's screenshot, HTML, console and failed requests, and says where", () => {
    run.stdout.should.contain(`specford-results/${FOLDER}\n`);
    const kinds = ['console.txt', 'failed-requests.txt', 'html', 'png'];
    filesIn(shop.path(`specford-results/${FOLDER}`)).should.include.members(
      ['alice', 'bob'].flatMap((user) => kinds.map((kind) => `${user}.${kind}`)),
    );
    shop
      .read(`specford-results/${FOLDER}/alice.failed-requests.txt`)
      .should.match(/^GET http:.*\/gone\?status=404 404\n$/);
    shop.read(`specford-results/${FOLDER}/alice.console.txt`).should.contain('[info] typed ••••••');
  });

  it('masks a password in every output', () => {
    run.output.should.contain('using ••••••').and.not.contain('tr0ub');
    const files = filesIn(shop.path('specford-results'));
    files.should.include.members(['report.html', 'junit.xml', 'all.json', 'shard-1-of-1.json']);
    for (const file of files)
      shop.read(`specford-results/${file}`).should.not.contain('tr0ub', file);
  });

  it('masks a password that is shown as text, and not a search box that claims to be one', async () => {
    const html =
      '<input id=a autocomplete=new-password role=combobox><input id=b autocomplete=new-password>';
    const { output } = await project({
      'env.js': PAGES_ENV,
      'features/a.js': `feature('F', (context, browser, $) => it('t', () => {
        browser.visit('/?' + new URLSearchParams({ html: '${html}' }));
        $('#a').fill('Peru');
        $('#b').fill('hunter2');
        console.log('Peru hunter2');
      }));`,
    }).run();
    output.should.contain('Peru ••••••');
  });

  it('has a step for each call that acts on the page or asks the server', async () => {
    const made = project({
      'env.js': PAGES_ENV,
      'features/a.js': `feature('F', { touch: true }, (context, browser, $) => it('t', () => {
        browser.visit('/?html=' + encodeURIComponent('<input id=a><input id=b type=file><p ondragover="return false" ondrop="return false">Here</p>'));
        $('#a').tap();
        browser.holding('Shift', () => browser.type('a'));
        $('#a').blur();
        $('#a').evaluate((field) => field.value);
        $('#b').upload({ name: 'a.txt', content: 'a' });
        $('p').drop({ name: 'b.txt', content: 'b' });
        browser.setClipboard('c');
        context.http.head('/');
      }));`,
    });
    expectExit(await made.run('--shard 1/1 -R html'), 0);
    const [{ steps }] = JSON.parse(made.read('specford-results/shard-1-of-1.json')).results;
    steps
      .slice(1)
      .map(({ title }) => title.replace(/http:.*/, '…'))
      .should.eql([
        'tap "#a"',
        'hold Shift',
        'type at the focus with "a"',
        'let go of Shift',
        'blur "#a"',
        'evaluate a function with "#a"',
        'upload "a.txt" to "#b"',
        'drop "b.txt" on "p"',
        'set the clipboard',
        'send HEAD …',
      ]);
  });

  it('writes well-formed JUnit XML', function () {
    const [xmllint] = requireCommands(this, 'xmllint');
    const query = (path) =>
      execFileSync(xmllint, ['--xpath', path, shop.path('specford-results/junit.xml')], {
        encoding: 'utf8',
      }).trim();
    query(
      'concat(//testsuite/@name, //testsuite/@tests, //testsuite/@failures, count(//skipped))',
    ).should.equal('Shop311');
    query('string(//testcase[failure]/@name)').should.equal(`sells ${MARKUP} \uFFFD`);
    query('string(//failure/@message)').should.equal(
      'Could not click { button: "Buy" } as bob: no such button.',
    );
  });

  it('writes a page that works alone, from disk', async () => {
    const viewer = project({
      'report.html': shop.read('specford-results/report.html'),
      'env.js': 'exports.config = { failOnPageError: true }',
    });
    viewer.write(
      'features/report.js',
      `feature('Report', (context, browser, $) => {
        const shown = () => [...$('.test:not([hidden]) .badge')].map((badge) => badge.text);
        beforeEach(() => browser.visit(${JSON.stringify(pathToFileURL(viewer.path('report.html')))}));
        it('sums up', () => { $('h1').should.have.text('1 failing, 1 passing, 1 pending'); browser.requests.should.eql([]); });
        it('keeps text as text', () => { $('.test.failed .title').should.contain.text(${JSON.stringify(MARKUP)}); browser.dialogs.should.eql([]); });
        it('filters', () => { $({ button: 'Passing 1' }).click(); shown().should.eql(['passing']); });
        it('searches', () => {
          $({ field: 'Search' }).fill('SHIPS shop');
          shown().should.eql(['pending']);
          $({ field: 'Search' }).type('x');
          $({ text: 'No test matches.' }).should.be.visible;
        });
        it('has a lane for each user, and steps with their source', () => {
          $('.lane').should.have.count(2);
          $({ role: 'group', name: 'bob' }).find('button').should.have.count(4).and.be.visible;
          $('.lane .failed').click();
          $('.step.failed').should.be.focused.and.contain.text("features/shop.js:9 bob.$({ button: 'Buy' })");
          $('.step img').should.have.count(6);
        });
        it('opens a screenshot', () => {
          $({ button: 'What bob saw' }).click();
          wait.until(() => browser.evaluate(() => document.querySelector('dialog img').naturalWidth) === 1280);
          $('dialog').click().should.not.be.present;
        });
        it('opens a test that passed', () => { $({ text: 'opens' }).click(); $('.test.passed .step').should.contain.text('visit http'); });
      });`,
    );
    const { errors, tests } = await viewer.results();
    [errors, tests.length].should.eql([[], 7]);
  });

  it('clears only what it wrote', async () => {
    const { run, write, path, has } = project({
      'features/a.js':
        "feature('F', (c, browser) => it('t', () => { browser.visit('about:blank'); throw new Error('x'); }));",
    });
    write('specford-results/notes.txt', 'mine');
    write('outside/precious.txt', 'mine');
    expectExit(await run('-R html'), 1);
    write('specford-results/f-t/also-mine.txt', 'mine');
    symlinkSync(path('outside'), path('specford-results/link'));
    require('node:fs').appendFileSync(
      path('specford-results/.specford-files'),
      '../outside/precious.txt\nlink/precious.txt\n',
    );
    write('features/a.js', "it('t', () => {});");
    expectExit(await run(), 0);
    filesIn(path('specford-results'))
      .filter((file) => !file.startsWith('link'))
      .sort()
      .should.eql(['f-t/also-mine.txt', 'notes.txt']);
    has('outside/precious.txt').should.be.true;
  });
});
