import { readdirSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { PAGE_SERVER, expectExit, project } from '../support/project';

const EVIL = '<img src=x onerror="document.title=1"><script>document.title=1</script>';
const FILES = {
  'env.ts': `import { open } from './lib/open';
declare module 'specford' {
  interface Helpers {
    /** How many there are. ${EVIL} [run](javascript:alert(1)) */
    countOf(what: string, least?: number): number;
  }
  interface Selectors { row: string }
}
export const config = { server: { command: ${JSON.stringify(PAGE_SERVER)} } };
export const helpers = {
  open,
  countOf(what, least = 0) { return Math.max(least, this.$(what).length); },
  /**
   * Signs in, by way of {@link open}. See \`countOf\`.
   * @param {string} name - Who it is
   * @param {object} [options] How
   * @param {boolean} [options.stays=true] Whether to stay
   * @returns {string} The greeting
   * @example <caption>As Ann</caption>
   * context.signIn('Ann');
   */
  signIn(name, options) { this.open('<input aria-label=Password type=password><p>Hi</p>'); this.$({ field: 'Password' }).fill('hunter22'); },
  /** @internal */
  reset() {},
  bare() {},
};
export const selectors = {
  /** A row of the list. */
  row: (text) => ({ text }),
  cell: (text) => ({ text }),
};`,
  'lib/open.ts': `/**
 * Shows some HTML.
 * @param html - What to show
 */
export function open(this: any, html: string): void { this.browser.visit('/?html=' + encodeURIComponent(html)); }`,
  'features/cart.ts': `// The cart **adds up**. ${EVIL}
feature('Cart', (context, browser, $) => {
  const start = () => context.signIn('hunter22');

  /** ##### It starts empty */
  it('is empty', () => {
    start();
    // Nothing is in it yet.
    const page = \`
// not prose\`;
    $({ row: 'Hi' }).should.be.visible;
  });

  it('fails', () => {
    context.open('<p>&lt;script>document.title=1&lt;/script>');
    $('p').once.should.have.text('context.countOf');
  });
});

// Another one.
feature('Index', (context) => {
  beforeEach(() => context.countOf('li'));
  it.skip('waits');
});`,
  'features/old.coffee': `exports.helpers =
  # Pays the bill, as {#tip} does.
  #
  # @example Pay ten
  #   @pay 10
  #
  # @param [Number] sum how much
  # @param options [Object] the rest
  # @option options [String] card which card
  # @return [Boolean] whether it worked
  #
  pay: (sum, options = {}) -> true

  # Public: Leaves a tip.
  #
  # share - The {Number} of percent,
  #         at least one (default: 10)
  # options - The rest:
  #           :cash - In coins
  #
  # Examples
  #
  #   @tip 15
  #
  # Returns the {String} thanks.
  tip: (share, options) -> 'Thanks'

  # Internal: Counts coins.
  coins: -> 1

# Old, and still run.
feature 'Bills', (context) ->
  it 'pays', -> context.pay(1).should.be.true
  it 'tips', ->
    context.tip 5`,
  'features/help.spec': `-- Help is *there*.\nvisit /help:\n  text '/help' exists`,
  'features/tour.feature.md': [
    '# Tour',
    'A walk, before [the cart](cart.ts). ![a map](http://127.0.0.1:1/map.png)',
    '## Opens @smoke',
    'It uses `open`, and not context.signIn.',
    "```js\ncontext.open('<h1>Tour</h1>');\n```",
    'Then:',
    "```spec\nheading 'Tour' isVisible\n```",
  ].join('\n\n'),
};

describe('specford docs', () => {
  it('reads each style of comment, and finds the tests that use each helper, with no browser', async () => {
    const { run } = project(FILES);
    const noBrowser = { SPECFORD_BROWSER_PATH: '/none' };
    const site = JSON.parse(expectExit(await run('docs --no-run --json', noBrowser), 0).stdout);
    const helpers = Object.fromEntries(site.helpers.map((helper) => [helper.name, helper]));
    const { signIn, open, countOf, pay, tip } = helpers;
    site.helpers
      .map(({ signature }) => signature)
      .should.eql([
        'bare()',
        'countOf(what: string, least?: number): number',
        'open(html: string): void',
        'pay(sum, options = {}): Boolean',
        'signIn(name, options): string',
        'tip(share, options): String',
      ]);
    open.should.include({ description: 'Shows some HTML.', file: 'lib/open.ts', line: 5 });
    signIn.parameters.should.eql([
      { name: 'name', type: 'string', description: 'Who it is' },
      { name: 'options', type: 'object', isOptional: true, description: 'How' },
      {
        name: 'options.stays',
        type: 'boolean',
        default: 'true',
        isOptional: true,
        description: 'Whether to stay',
      },
    ]);
    [signIn, pay, tip]
      .map(({ examples, returns }) => [examples, returns])
      .should.eql([
        [
          [{ title: 'As Ann', code: "context.signIn('Ann');" }],
          { type: 'string', description: 'The greeting' },
        ],
        [
          [{ title: 'Pay ten', code: '@pay 10' }],
          { type: 'Boolean', description: 'whether it worked' },
        ],
        [[{ code: '@tip 15' }], { type: 'String', description: 'the {String} thanks.' }],
      ]);
    [...pay.parameters, ...tip.parameters]
      .map(({ name, type, description }) => `${name} ${type} ${description}`)
      .should.eql([
        'sum Number how much',
        'options Object the rest',
        'options.card String which card',
        'share Number The {Number} of percent, at least one (default: 10)',
        'options undefined The rest:',
        'options.cash undefined In coins',
      ]);
    tip.description.should.equal('Leaves a tip.');
    [signIn, open, countOf, pay, tip, ...site.selectors]
      .map(({ usedBy }) => usedBy.map(({ test }) => test).join())
      .should.eql(['is empty', 'is empty,fails,Opens', 'waits', 'pays', 'tips', '', 'is empty']);
    site.features
      .map(({ page }) => page)
      .should.eql(['cart.html', 'index-2.html', 'help.html', 'bills.html', 'tour.html']);
    site.features[0].sections
      .map(({ prose }) => prose.slice(0, 22))
      .should.eql(['The cart **adds up**. ', '##### It starts empty', 'Nothing is in it yet.', '']);
    site.features[1].sections[0].prose.should.equal('Another one.');
    JSON.stringify(site).should.not.contain('"result"');
    (await run('docs --undocumented', noBrowser)).stdout.should.match(
      /^env.ts:\d+: helper bare\nenv.ts:\d+: selector cell\n$/,
    );
    JSON.parse((await run('docs --no-run --json --private')).stdout)
      .helpers.filter(({ isPrivate }) => isPrivate)
      .map(({ name }) => name)
      .should.eql(['coins', 'reset']);
  });

  it('writes a site that opens from disk, is accessible, and runs nothing that it quotes', async () => {
    const made = project(FILES);
    expectExit(await made.run('docs --out site'), 1).stdout.should.contain(
      'The site is in site/index.html',
    );
    const pages = readdirSync(made.path('site')).filter((name) => name.endsWith('.html'));
    for (const page of pages) made.read(`site/${page}`).should.not.contain('hunter22');
    const { errors, tests } = await project({
      'features/a.js': `for (const colorScheme of ['light', 'dark']) feature(colorScheme, { colorScheme }, (context, browser, $) => {
        const open = (page) => browser.visit('${pathToFileURL(made.path('site'))}/' + page);
        it('is accessible and inert', () => {
          for (const page of ${JSON.stringify(pages)}) {
            open(page);
            browser.should.be.accessible.and.not.have.title('1');
            $('main script:not([type]), [onerror], [href^=javascript], img:not([src^=pictures])').should.not.be.present;
          }
        });
        if (colorScheme === 'dark') return;
        it('shows results and pictures', () => {
          open('index.html');
          $({ link: 'Cart' }).click();
          $('.prose strong').should.have.text('adds up');
          $('.prose').should.contain.text(${JSON.stringify(EVIL)});
          $('.test .badge').should.have.texts(['passed', 'failed']);
          $('.error').should.contain.text('<script>document.title=1').and.contain.text('features/cart.ts:16');
          wait.until(() => browser.evaluate(() => document.querySelector('.test img').naturalWidth === 1280));
        });
        it('links and searches', () => {
          open('tour.html');
          $('.prose h2').should.have.texts(['Opens']);
          $({ link: 'the cart' }).should.have.attr('href', 'cart.html');
          $({ link: 'open' }).click();
          $(':target h3').should.contain.text('open');
          $('#helper-signIn .prose a').should.have.texts(['open', 'countOf']);
          $('#helper-pay').find({ link: 'tip' }).should.have.attr('href', 'reference.html#helper-tip');
          $('#helper-tip').find({ link: 'Bills: tips' }).click();
          $(':target').should.contain.text('tips');
          $({ field: 'Search' }).fill('WALK before').press('Enter');
          $('#found a').should.have.texts(['Tour']);
          $({ field: 'Search' }).fill('signin');
          $('#found a').first.should.have.text('signIn');
          browser.should.be.accessible;
        });
      });`,
    }).results();
    [errors, tests.length].should.eql([[], 4]);
  });

  it('removes only what it wrote, and writes over nothing else', async () => {
    const { run, write, has, read } = project({
      'features/a.js': "feature('One', () => it('t', () => {}));",
      'site/mine.html': 'mine',
      'other/index.html': 'mine',
    });
    expectExit(await run('docs --no-run --out site'), 0);
    write('features/a.js', "feature('Two', () => it('t', () => {}));");
    expectExit(await run('docs --no-run --out site'), 0);
    ['one', 'two', 'mine'].map((name) => has(`site/${name}.html`)).should.eql([false, true, true]);
    write('features/a.js', "feature('Mine', () => it('t', () => {}));");
    for (const out of ['site', 'other'])
      expectExit(await run(`docs --no-run --out ${out}`), 2).stderr.should.contain('is left alone');
    [read('site/mine.html'), read('other/index.html'), has('site/two.html')].should.eql([
      'mine',
      'mine',
      true,
    ]);
  });

  it('still runs a folder of tests that has the name of a newer command', async () => {
    const { run } = project({
      'docs/a.js': "it('in docs', () => {});",
      'record/a.js': "it('in record', () => {});",
    });
    expectExit(await run('docs record'), 0).stdout.should.contain('2 passing');
    expectExit(await run('record --bail'), 0).stdout.should.contain('in record');
    JSON.parse((await run('docs docs --json')).stdout).features.should.have.length(1);
  });
});
