import { address, failureOf } from '../fixtures/pages';

feature('Assertions', (context, browser, $) => {
  const BEFORE =
    '<title>Old</title><p class=old title=old>old</p><input value=old><input id=c type=checkbox disabled><b hidden>b</b>';
  const AFTER = `<title>New</title><p class="new big" title=new> brand\n new<style>a{}</style></p><input value=new>
    <input id=c type=checkbox checked><b>b</b><i></i><i></i>`;
  const assertions = {
    'have.text': (to) => to($('p')).have.text('brand new'),
    'have.text with a RegExp': (to) => to($('p')).have.text(/^brand/),
    'contain.text': (to) => to($('p')).contain.text('and ne'),
    'have.value': (to) => to($('input').first).have.value('new'),
    'have.attr': (to) => to($('p')).have.attr('title', 'new'),
    'have.class': (to) => to($('p')).have.class('big'),
    'have.count': (to) => to($('i')).have.count(2),
    'have.count above': (to) => to($('i')).have.count({ above: 1 }),
    'be.present': (to) => to($('i')).be.present,
    exist: (to) => to($('i')).exist,
    'be.visible': (to) => to($('b')).be.visible,
    'be.checked': (to) => to($('#c')).be.checked,
    'be.enabled': (to) => to($('#c')).be.enabled,
    'be.focused': (to) => to($('#c')).be.focused,
    'have.title': (to) => to(browser).have.title('New'),
    'have.url': (to) => to(browser).have.url('/new'),
  };
  const change = (html, path) =>
    browser.evaluate(
      (html, path) =>
        void setTimeout(() => {
          document.documentElement.innerHTML = html;
          history.replaceState(null, '', path);
          document.querySelector('#c').focus();
        }, 60),
      html,
      path,
    );

  for (const [name, assertion] of Object.entries(assertions)) {
    it(`retries ${name}, with and without not`, () => {
      context.show(BEFORE);
      expect(() => assertion((subject) => subject.now.should)).to.throw(/^Expected /);
      change(AFTER, '/new');
      assertion((subject) => subject.should);
      expect(() => assertion((subject) => expect(subject.now).not.to)).to.throw(
        /^Expected .* not to /,
      );
      change(BEFORE, '/old');
      assertion((subject) => expect(subject).not.to);
    });
  }

  it('does not pass a negation on an element that is missing', () => {
    context.show('<p>');
    for (const assertion of [
      (not) => not.have.text('x'),
      (not) => not.be.checked,
      (not) => not.be.enabled,
      (not) => not.have.class('x'),
    ]) {
      failureOf(() => assertion($('#gone').now.should.not)).should.contain('no such element');
    }
    $('#gone').should.not.be.visible;
    failureOf(() => $('#gone').scope.find('p').now.should.not.be.present).should.contain(
      'nothing on the page matches "#gone"',
    );
  });

  it('holds a negation to every match', () => {
    context.show('<li hidden>Fine<li>Error');
    failureOf(() => $('li').now.should.not.have.text('Error')).should.equal(
      'Expected "li" not to have text "Error": its text was "Error".\n  Element: <li>Error</li> (match 2 of 2)',
    );
    failureOf(() => $('li').now.should.not.be.visible).should.contain('it was visible');
  });

  it('does not take half a page, or an error page, as proof of absence', () => {
    context.show(`<a href="${address('<h1>Half</h1>', { path: '/unending' })}">half</a>`);
    $('a').click();
    $('h1').should.have.text('Half');
    failureOf(() => $('.error').now.should.not.be.present).should.contain(
      'the page was still loading',
    );
    expect(() => browser.visit('http://127.0.0.1:2/')).to.throw();
    expect(() => $('.error').now.should.not.be.present).to.throw();
  });

  it('refuses assertions that would judge the query object', () => {
    context.show('<p>x</p>');
    expect(() => $('p').should.not.equal('x')).to.throw('would judge the query');
    expect(() => $('p').should.not.be.empty).to.throw('would judge the query');
    expect(() => $('p').should.not.match(/x/)).to.throw('would judge the query');
    expect(() => assert.exists($('h1').now)).to.throw('no such element');
    expect(() => assert.isOk($('h1').now)).to.throw('no such element');
  });

  it('leaves Chai as it is for other values', () => {
    expect([1]).to.contain(1).and.not.be.empty;
    expect('a').to.exist.and.be.ok.and.equal('a').and.match(/a/);
    expect(() => expect(null).to.exist).to.throw('expected null to exist');
    expect(() => $('p').present.should.be.visible).to.throw('Invalid Chai property: visible');
  });
});
