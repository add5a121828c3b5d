import { failureOf } from '../fixtures/pages';

feature('evaluate', (context, browser) => {
  before(() => context.show('<h1 id=t class=big>x</h1><script>var own = 7</script>'));

  it("sees the page's globals, and takes arguments before or after the function", () => {
    browser.evaluate((a, b) => window.own + a + b, 1, 2).should.equal(10);
    browser.evaluate(1, 2, (a, b) => a - b).should.equal(-1);
    browser.page.evaluate(async () => 'later').should.equal('later');
    browser.evaluate(() => ({ then: (give) => give('later') })).should.equal('later');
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

  it('carries bytes, addresses and errors both ways', () => {
    const value = {
      bytes: [new Uint16Array([1, 2, 300]).subarray(1), new Uint8Array([7]).buffer],
      where: new Map([['url', new URL('http://a.test/?b=c')]]),
      error: new RangeError('far'),
    };
    browser
      .evaluate(
        ({ bytes, where, error }) => [
          bytes[0] instanceof Uint16Array,
          bytes[1].byteLength,
          where.get('url').search,
          error instanceof RangeError,
        ],
        value,
      )
      .should.eql([true, 1, '?b=c', true]);
    const { bytes, where, error } = browser.evaluate((given) => given, value);
    [bytes, where.get('url').href].should.eql([value.bytes, 'http://a.test/?b=c']);
    error.should.be.instanceOf(RangeError).with.property('message', 'far');
    browser
      .evaluate((given) => given.constructor.name, Buffer.from('a'))
      .should.equal('Uint8Array');
  });

  it("gives the natural form of the page's own kinds of object", () => {
    const [box, classes, heading, proxied] = browser.evaluate(() => [
      new DOMRect(1, 2, 3, 4),
      document.querySelector('h1').classList,
      document.querySelector('h1'),
      new Proxy({ a: 1 }, {}),
    ]);
    box.should.include({ x: 1, width: 3, bottom: 6 });
    [classes, heading.tagName, proxied].should.eql([['big'], 'H1', { a: 1 }]);
  });

  it('refuses what has no form outside, unless it is only given by the way', () => {
    failureOf(() => browser.evaluate(() => new WeakMap())).should.contain('cannot bring a WeakMap');
    failureOf(() => browser.evaluate(() => 1, new Blob([]))).should.contain('a Blob has no form');
    const own = browser.evaluate(() => window);
    failureOf(() => own.name).should.contain('cannot bring a Window');
    const state = browser.evaluate(() => ({ count: 1, later: Promise.resolve() }));
    state.count.should.equal(1);
    failureOf(() => state.later.value).should.contain('cannot bring a Promise');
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
