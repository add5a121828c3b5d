import { failureOf } from '../fixtures/pages';

feature('Inside a test', (context, browser, $) => {
  const seen = [];

  it('defers calls on the page to its end', () => {
    context.show('<h1>Before</h1>');
    context.defer(() => seen.push(`first ${$('h1').text}`));
    context.defer(async () => seen.push(`second ${await $('h1').text}`));
    context.show('<h1>After</h1>');
    seen.should.eql([]);
  });

  it('has run them by the next test, last first', () =>
    seen.should.eql(['second After', 'first After']));

  it('gives the result of a step, and passes its failure on', async () => {
    context.step('Open', () => (context.show('<h1>Shop</h1>'), $('h1').text)).should.equal('Shop');
    (await context.step('Read', async () => $('h1').text)).should.equal('Shop');
    failureOf(() => context.step('Look', () => $('h2').now.should.be.present)).should.contain(
      '"h2" to be present',
    );
  });

  it('lets a soft assertion wait as any does, and be tried again inside a wait', () => {
    context.show(
      `<h1>Old</h1><script>setTimeout(() => document.title = document.querySelector('h1').textContent = 'New', 200)</script>`,
    );
    $('h1').soft.should.have.text('New');
    browser.soft.should.have.title('New');
    failureOf(() =>
      wait.retry(() => browser.soft.$('h1').should.have.text('Old'), { for: 50 }),
    ).should.contain('to have text "Old"');
    failureOf(() => $('button').soft.now.click()).should.contain('Could not click');
  });

  it('attaches a screenshot, and refuses what is no content', () => {
    context.attach('page', browser.screenshot());
    failureOf(() => context.attach('nothing', undefined)).should.contain(
      'attach takes text, bytes or a value',
    );
    failureOf(() => context.skip(' ')).should.equal('The reason to skip cannot be empty.');
  });

  feature.scenario('a scenario has a user of its own', {}, (own) => {
    own.browser.url.should.equal('about:blank');
    browser.should.have.title('New');
  });
});
