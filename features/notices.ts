feature('Notices', { user: 'ann', parallel: true }, (context, browser, $) => {
  /** Brings its own clean-up, and gives the notice's number. */
  const pin = (words: string): string =>
    context.step(`Pin "${words}"`, () => {
      const { url } = context.http.post('/notices', { form: { words } });
      const number = new URL(url).searchParams.get('pinned') ?? '';
      context.defer(() => context.http.post('/notices', { form: { remove: number } }));
      return number;
    });

  it('show their number, their words and their author', () => {
    const words = `Piano lessons ${context.unique()}`;
    const number = pin(words);
    browser.visit('/notices');
    const row = $({ role: 'row' }).filter({ text: words });
    row.soft.should.contain.text(`#${number}`);
    row.soft.should.contain.text('Ann');
    browser.soft.should.have.title('Notices');
    context.attach('board.png', browser.screenshot());
  });

  it('can be taken down by the admin', () => {
    const words = `Lost cat ${context.unique()}`;
    pin(words);
    const admin = context.newContext('admin');
    admin.browser.visit('/notices');
    admin.$({ role: 'row' }).filter({ text: words }).find({ button: 'Take down' }).click();
    browser.visit('/notices');
    $('main').should.not.contain.text(words);
  });

  it('are not shown to a stranger', () => {
    const stranger = context.newContext('stranger');
    stranger.browser.visit('/notices');
    stranger.browser.should.have.url('/sign-in');
  });

  it('are behind the menu on a phone', () => {
    if (context.project !== 'phone') context.skip('Only a phone has the menu');
    browser.visit('/tasks');
    $({ link: 'Notices' }).should.not.be.visible;
    $({ button: 'Menu' }).tap();
    $({ link: 'Notices' }).should.be.visible;
  });
});
