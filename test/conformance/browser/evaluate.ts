import { failureOf } from '../fixtures/pages';

feature('evaluate', (context, browser) => {
  before(() => context.show('<h1 id=t class=big>x</h1><script>var own = 7</script>'));

  it("sees the page's globals, and takes arguments before or after the function", () => {
    browser.evaluate((a, b) => window.own + a + b, 1, 2).should.equal(10);
    browser.evaluate(1, 2, (a, b) => a - b).should.equal(-1);
    browser.page.evaluate(async () => 'later').should.equal('later');
    browser
      .evaluate(
        {
          method() {
            return 1;
          },
        }.method,
      )
      .should.equal(1);
  });

  it('carries values both ways', () => {
    const value = {
      text: `"'\`\${x}</script>\u2028`,
      list: [1, NaN, null, undefined, -0],
      when: new Date(5),
      pattern: /a/g,
      map: new Map([[1, new Set([2])]]),
      big: 5n,
    };
    expect(browser.evaluate((given) => given, value)).to.eql(value);
    browser
      .evaluate(() => document.querySelector('h1'))
      .should.include({ tagName: 'H1', id: 't', className: 'big' });
  });

  it("throws the page's error", () => {
    failureOf(() =>
      browser.evaluate(() => {
        throw new RangeError('too far');
      }),
    ).should.equal('Could not evaluate a function: it threw RangeError: too far.');
    failureOf(() =>
      browser.evaluate(
        () => 1,
        () => 2,
      ),
    ).should.contain('can pass only data');
  });

  it('gives the HTML', () => {
    browser.page.content.should.match(/^<!DOCTYPE html><html>.*<h1 id="t" class="big">x<\/h1>/);
  });
});
