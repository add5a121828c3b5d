import * as chai from 'chai';
import { address, failureOf } from '../fixtures/pages';

feature('An assertion that could not fail', (context, browser, $) => {
  const [h1, missing] = [$('h1'), $('#missing')];
  before(() => context.show('<h1>Hello</h1><li class=a>One<li>Two'));

  it("is refused, whichever of Chai's it is", () => {
    const ABOUT_THE_PAGE = /^(exists?|ok|length(Of)?|satisf\w+|property|responds?To)$/;
    const OURS =
      /^(texts?|visibleText|value|attr|css|class|count|url|title|present|visible|inViewport|checked|enabled|disabled|editable|focused|accessible\w*|matchScreenshot)$/;
    const WORDS =
      /^(constructor|assert|_.*|to|be|been|is|and|has|have|with|that|which|at|of|same|but|does|still|also|not|deep|nested|own|ordered|any|all|itself)$/;
    const names = Object.getOwnPropertyNames(chai.Assertion.prototype).filter(
      (name) => ![ABOUT_THE_PAGE, OURS, WORDS].some((known) => known.test(name)),
    );
    names.length.should.be.above(60);
    for (const subject of [missing, browser]) {
      for (const name of names) {
        failureOf(() => expect(subject).not[name]('x')).should.contain(`"${name}" would judge the`);
        failureOf(() => subject.should[name]('x')).should.contain(`"${name}" would judge the`);
      }
    }
  });

  for (const [claim, advice] of [
    [() => assert(missing), 'Write should.be.present'],
    [() => assert.isDefined(missing), 'would judge the query'],
    [() => assert.isNotNull(missing), 'would judge the query'],
    [() => assert.notEqual(h1, 'Hello'), 'Write should.not.have.text('],
    [() => assert.notStrictEqual('Hello', h1), 'Write should.not.have.text('],
    [() => assert.notInclude(h1, 'Hello'), 'Write should.not.contain.text('],
    [() => h1.should.eql($('li')), 'Write should.have.texts('],
    [() => [...$('li')].should.not.include('One'), 'Write should.not.contain.texts('],
    [() => missing.should.not.have.property('disabled'), 'would judge the query'],
    [() => h1.should.have.property('checked'), 'would judge the query'],
    [() => browser.should.not.equal('/page'), 'Write browser.should.not.have.url('],
    [() => browser.should.be.ok, 'would judge the browser'],
    [() => missing.is.visible.should.be.ok, 'Write should.be.visible, or call it'],
    [() => assert(missing.is.present), 'Write should.be.present, or call it'],
    [() => wait.until(() => missing.is.visible), 'gives is.visible without calling it'],
    [() => $('li').should.all.have.class('a'), 'each((one) => one.should'],
    [() => $('li').should.have.class('a', 'b'), "write class('one two')"],
    [() => h1.should.not.have.text('Bye', 'Hello'), '"text" takes 1 argument, not 2'],
    [() => h1.should.not.have.attr('id', 'a', 'b'), '"attr" takes 2 arguments, not 3'],
    [() => $('li').should.not.have.class('.a'), 'named without its dot: "a"'],
    [
      () => $('li').should.not.have.count({ above: 2, below: 3 }),
      'No count is above 2 and below 3',
    ],
    [() => $({ role: 'headng' }), 'no ARIA role "headng". Did you mean "heading"?'],
  ]) {
    it(`is refused: ${String(claim).slice(6)}`, () => failureOf(claim).should.contain(advice));
  }

  it('is none of those that read the page', () => {
    $('li').should.have.length(2).and.have.length.above(1).and.not.have.lengthOf(3);
    h1.should.have.property('text', 'Hello');
    expect(h1).to.have.property('text').that.matches(/^H/);
    expect(h1).to.include({ text: 'Hello', visible: true });
    h1.should.satisfy((query) => query.visible);
    assert.exists(h1);
    assert.notExists(missing);
    h1.should.have.nested.property('texts[0]', 'Hello');
    browser.should.equal(context.browser);
  });

  it("is none of a plug-in's", () => {
    chai.use(({ Assertion }, utils) => {
      utils.addMethod(Assertion.prototype, 'greeting', function (word) {
        new Assertion(this._obj).to.be.an('object').and.not.be.null;
        this.assert(this._obj.text === word, 'no greeting', 'a greeting');
      });
      Assertion.overwriteMethod(
        'oneOf',
        (inherited) =>
          function (list) {
            inherited.call(this, list);
          },
      );
    });
    chai.expect(h1).to.have.greeting('Hello');
    failureOf(() => chai.expect(h1).to.have.greeting('Bye')).should.equal('no greeting');
    (() => chai.expect(h1).to.not.be.oneOf(['Hello'])).should.throw('would judge the query');
  });
});

feature('evaluate with a query', (context, browser, $) => {
  beforeEach(() =>
    context.show(
      `<input hidden><input id=a><iframe src="${address('<input id=inner>')}"></iframe>`,
    ),
  );

  it('gets the element that an action would take, also inside other data', () => {
    browser.evaluate((input) => input.id, $('input')).should.equal('a');
    browser
      .evaluate(
        ({ all: [one, other] }, url) => [one.id, other.localName, url.host],
        { all: [$('#a'), $('iframe')] },
        new URL('http://a.test'),
      )
      .should.eql(['a', 'iframe', 'a.test']);
  });

  it("runs in the element's frame", () => {
    const inner = $('iframe').frame()('input');
    browser.evaluate((input) => document.contains(input) && input.id, inner).should.equal('inner');
    failureOf(() => browser.evaluate(() => {}, $('#a'), inner)).should.contain(
      'in another tab or frame',
    );
  });

  it('fails where nothing matches, and for a browser', () => {
    failureOf(() => browser.now.evaluate(() => {}, $('#b'))).should.contain(
      'nothing on the page matches "#b"',
    );
    failureOf(() => browser.evaluate(() => {}, browser)).should.contain(
      'a browser has no form in a page',
    );
  });
});
