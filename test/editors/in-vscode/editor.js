const { readFileSync, existsSync } = require('node:fs');
const { resolve } = require('node:path');

feature('VS Code', (context, browser, $) => {
  /** With SCREENSHOTS set to a folder, a person can look at each state. */
  const picture = (name, of = browser) =>
    process.env.SCREENSHOTS && of.screenshot(resolve(process.env.SCREENSHOTS, `${name}.png`));
  const command = (title) => {
    browser.press('F1');
    $('.quick-input-box input').should.have.value('>');
    browser.type(title);
    $('.quick-input-list').find({ text: title }).click();
  };
  const goTo = (line) => {
    editor.click();
    browser.press('Control+Home');
    for (let at = 1; at < line; at++) browser.press('ArrowDown');
    $('.statusbar').should.contain.text(`Ln ${line},`);
  };
  const row = (state) => $(`.test-explorer .monaco-list-row[aria-label^="${state}"]`);
  const editor = $('.editor-instance .view-lines');

  it('colours a .spec file, and runs nothing until the folder is trusted', () => {
    browser.visit(`/?folder=${encodeURIComponent(resolve('shop'))}`);
    $('.statusbar').should.contain.text('Restricted Mode');
    $({ role: 'treeitem', name: 'features' }).click();
    $({ role: 'treeitem', name: 'cart.spec' }).doubleClick();
    $('.statusbar').should.contain.text('Specford');
    wait.until(
      () =>
        new Set(
          browser.evaluate(() =>
            Array.from(document.querySelectorAll('.view-line span span'), (span) => span.className),
          ),
        ).size >= 4,
    );
    picture('restricted');
    existsSync('shop/loads.txt').should.equal(false);
  });

  it('lists every kind of test, in the Testing view and the gutter', () => {
    command('Workspaces: Manage Workspace Trust');
    $({ button: 'Trust' }).click();
    wait.until(() => existsSync('shop/loads.txt'));
    $({ button: /^Close Modal Editor/ }).click();
    $('.testing-run-glyph').should.have.count(3);
    command('Testing: Focus on Test Explorer View');
    for (const file of ['cart.spec', 'guide.feature.md', 'title.ts'])
      row(`features/${file}`).should.be.visible;
    picture('listed');
  });

  it('runs one test from the gutter', () => {
    $('.testing-run-glyph').first.click();
    $('.test-explorer .result-summary').should.contain.text('1/1');
    $('.testing-run-glyph.codicon-testing-passed-icon').should.be.visible;
    picture('one');
  });

  it('shows a failure in any project at its line, with a link to its replay', () => {
    command('Test: Run All Tests');
    $('.test-explorer .result-summary').should.contain.text('4/6');
    row('features/title.ts (Passed').should.be.visible;
    row('features/guide.feature.md (Passed').should.be.visible;
    row('features/cart.spec (Failed').should.be.visible;
    goTo(9);
    command('Test: Peek Output');
    $('.test-output-peek').should.contain.text('[narrow] Expected "body" to contain text "Offers"');
    picture('failure');
    const replay = browser.popup(() =>
      $('.test-output-peek').find({ link: 'Open the replay' }).click(),
    );
    replay.$('body').should.contain.text('to contain text "Offers"');
    replay.$('iframe').should.be.visible;
    picture('replay', replay);
    replay.close();
    browser.press('Escape');
  });

  it('stops at a breakpoint in a .spec file', () => {
    goTo(4);
    command('Debug: Toggle Breakpoint');
    command('Test: Debug Test at Cursor');
    $('.debug-top-stack-frame-line').should.be.present;
    $('.debug-call-stack').should.contain.text('4:3');
    picture('debug');
    command('Remove All Breakpoints');
    $('.debug-toolbar')
      .find({ button: /^Continue/ })
      .click();
    $('.debug-toolbar').should.not.be.visible;
  });

  it('marks a mistake as it is typed, and mends it', () => {
    goTo(5);
    browser.press('End');
    browser.type('\ndo opnShop ');
    $('.squiggly-error').should.be.present;
    browser.press('ArrowLeft');
    browser.press('Control+.');
    $('.action-widget').should.contain.text('Change to openShop');
    picture('mistake');
    browser.press('Enter');
    editor.should.not.contain.text('opnShop');
    $('.squiggly-error').should.not.be.present;
  });

  it('records a test', () => {
    command('Specford: Record a Test');
    $('.quick-input-box input').should.have.value('features/recording.spec');
    browser.press('Enter');
    $('.tabs-container').should.contain.text('recording.spec');
    readFileSync('shop/features/recording.spec', 'utf8').should.equal('visit /:\n');
    picture('recording');
    $('.notifications-toasts').find({ button: 'Cancel' }).click();
  });
});
