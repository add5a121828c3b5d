import { address, elsewhere, failureOf } from '../fixtures/pages';

const redirectTo = (location) => address('', { status: 302, headers: { location } });
/** Browsers refuse this port without connecting to it. */
const RESTRICTED = 'http://127.0.0.1:1/';

feature('Pages that cannot be reached', (context, browser, $) => {
  const addresses = {
    'a server that hangs up': () => '/hang-up',
    'a server on another site that hangs up': () => elsewhere(browser, '/hang-up'),
    'a redirect to itself': () => redirectTo('#again'),
    'a redirect to a closed port': () => redirectTo('http://127.0.0.1:2/'),
    'a redirect to data': () => redirectTo('data:text/html,x'),
    'a restricted port': () => RESTRICTED,
    'a server that has no TLS': () => browser.url.replace('http:', 'https:'),
    'a missing file whose name reads like no failure': () =>
      'file:///no-such-folder/cancelled-aborted-interrupted-download.html',
  };
  for (const [name, addressOf] of Object.entries(addresses)) {
    it(`fails a visit to ${name}, and goes on`, () => {
      browser.visit('/before');
      failureOf(() => browser.visit(addressOf())).should.contain('could not be reached');
      browser.visit('/after');
      $('h1').now.should.have.text('/after');
    });
  }

  it('takes nothing for absent after a link into a loop of redirects', () => {
    context.show(`<a href="${redirectTo('#again')}">Go</a>`);
    $('a').click();
    failureOf(() => $('#error').now.should.not.exist).should.contain('had failed to load');
  });

  it('follows a redirect to another program without failing', () => {
    browser.visit(redirectTo('shop://signed-in'));
    browser.visit('/after');
    $('h1').now.should.have.text('/after');
  });

  it('visits an empty page, and a page whose status is that of a redirect', () => {
    browser.visit('/before');
    browser.visit('about:blank');
    browser.url.should.equal('about:blank');
    context.show('<h1>Choices</h1>', { status: 300 });
    $('h1').now.should.have.text('Choices');
  });
});
