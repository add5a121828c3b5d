exports.config = { server: { static: 'site' } };

exports.helpers = {
  open(page) {
    this.browser.visit(`/${page}.html`);
    wait.until(() => this.browser.evaluate(() => 'held' in window), { for: 15_000 });
  },
  /** What the library itself has told its page, which is what an app would save. */
  shouldHold(expected) {
    wait.until(() => {
      const held = JSON.parse(this.browser.evaluate(() => JSON.stringify(window.held())));
      return expect(held).to.deep.include(expected);
    });
  },
};
