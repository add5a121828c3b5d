import { address, elsewhere, failureOf, gap } from '../fixtures/pages';

feature('be.accessible', { isolate: 'test' }, (context, browser, $) => {
  const page = (main) => `<html lang=en><title>Shop</title><main><h1>Shop</h1>${main}</main>`;
  const faultsOf = (subject) => failureOf(() => subject.now.should.be.accessible);
  const FAULTS = '<button id=buy></button><p id=faint style="color: #ccc">Small print</p>';

  it('passes a sound page, and leaves nothing in it', () => {
    context.show(page('<button>Buy</button>'));
    const before = browser.page.content;
    browser.should.be.accessible;
    $('main').should.be.accessible;
    [browser.page.content, context.js('typeof axe')].should.eql([before, 'undefined']);
  });

  it('lists each rule with its elements', () => {
    context.show(page(`${FAULTS}<button class=other></button>`));
    faultsOf(browser).should.match(
      /^Expected the page to be accessible: it broke 2 rules\.\n {2}button-name: Buttons must.*\n {4}<button id="buy"><\/button> {3}\(#buy\)\n.*\n {4}<button class="other">.*\n.*\n {2}color-contrast: .*\n {4}<p id="faint"/,
    );
  });

  it("checks all of a query's matches and nothing else, and needs one that is shown", () => {
    context.show(page(`<div><a href=/>Home</a></div><div>${FAULTS}</div><aside hidden></aside>`));
    $('div').first.should.be.accessible;
    faultsOf($('div')).should.contain('button-name');
    faultsOf($('aside')).should.contain('it was hidden');
    faultsOf($('nav')).should.contain('no such element');
  });

  it('chooses and leaves out rules and tags, and refuses a choice that checks nothing', () => {
    context.show(page(FAULTS));
    const by = (rules) => failureOf(() => browser.now.should.be.accessibleWith(rules));
    browser.should.be.accessibleWith({ except: ['button-name', 'color-contrast'] });
    browser.should.be.accessibleWith({ only: 'wcag2a', except: 'button-name' });
    by({ only: ['wcag2aa', 'image-alt'] })
      .should.contain('color-contrast')
      .and.not.contain('button-name');
    by({ only: 'colour-contrast' }).should.match(
      /no rule or tag "colour-contrast"[^]*"color-contrast"/,
    );
    by({ only: [] }).should.contain('no rule to check');
    by({ skip: 'label' }).should.contain('no key "skip"');
    failureOf(() => browser.should.not.be.accessible).should.contain('cannot go with "not"');
  });

  it('works under a strict content policy, and in a page with replaced built-ins', () => {
    const headers = {
      'content-security-policy': "default-src 'none'; require-trusted-types-for 'script'",
    };
    context.show(page('<button></button>'), { headers });
    faultsOf(browser).should.contain('button-name');
    context.show(
      page(
        '<button></button><script>window.axe = {}; Array.prototype.map = Promise = setTimeout = null</script>',
      ),
    );
    faultsOf(browser).should.contain('button-name');
  });

  it('looks into shadow roots, and frames of any origin or without scripts', function () {
    context.show('');
    const far = elsewhere(
      browser,
      address(`<iframe title=Deep srcdoc="<input id=deep>"></iframe>`),
    );
    context.show(
      page(`<iframe id=far title=Far src="${far}"></iframe><iframe id=mute title=Mute sandbox srcdoc="<a id=empty href=/></a>"></iframe>
        <div id=host><template shadowrootmode=open><button id=inner></button></template></div>`),
    );
    gap(this, 'webkit', () => browser.should.be.accessible, 'whose scripts are blocked');
    faultsOf(browser)
      .should.contain('(#host » #inner)')
      .and.contain('(#far » iframe » #deep)')
      .and.contain('(#mute » #empty)');
    faultsOf($('#far').frame()('iframe')).should.contain('#deep').and.not.contain('#inner');
  });

  it('checks what the last action brings, and tries until a fault is mended', () => {
    context.show(
      page(
        `<button onclick="fetch('/api?delay=500').then(() => (this.textContent = ''))">Go</button>`,
      ),
    );
    $('button').click();
    failureOf(() => browser.once.should.be.accessible).should.contain('button-name');
    context.js(`setTimeout(() => (document.querySelector('button').textContent = 'Go'), 300)`);
    browser.waiting(20_000).should.be.accessible;
  });

  it('refuses a rule that could not fail', () => {
    context.show(page(''));
    const refusalOf = (subject, only) =>
      failureOf(() => subject.should.be.accessibleWith({ only }));
    refusalOf(browser, 'css-orientation-lock').should.contain(
      '"css-orientation-lock" cannot be run',
    );
    refusalOf($('main'), 'html-has-lang').should.contain('it is about a whole page');
  });

  it('fails a rule that only asks for a review, once it is named', () => {
    context.show('<a href=/>Home</a>');
    failureOf(() => browser.now.should.be.accessibleWith({ only: 'bypass' })).should.contain(
      'bypass: ',
    );
  });

  it('passes a frame that is answered with no content', () => {
    context.show(page('<iframe title=Ping src="/empty?status=204"></iframe>'));
    browser.should.be.accessible;
  });
});
