import { address } from '../fixtures/pages';

feature('Callbacks', (context, browser, $) => {
  it('returns at once, and calls back with nothing', (done) => {
    let returned = false;
    browser.visit('/one', (...args) => {
      [returned, args].should.eql([true, []]);
      done();
    });
    returned = true;
  });

  it('calls back with the error', (done) => {
    browser.visit('http://127.0.0.1:2/', (error) => {
      error.message.should.contain('http://127.0.0.1:2/');
      done();
    });
  });

  it("overlaps with other contexts' work", (done) => {
    const order = [];
    const parallel = parallelize(2);
    const [slow, quick] = [context.newContext(), context.newContext()];
    for (const user of [slow, quick]) user.browser.visit('/ready');
    slow.browser.visit('/slow?delay=1500', () => parallel(void order.push('slow')));
    quick.browser.visit('/quick', () => parallel(void order.push('quick')));
    parallel.done(() => {
      order.should.eql(['quick', 'slow']);
      done();
    });
  });

  it('keeps the calls of one context in order', () => {
    browser.visit('/first?delay=100', () => {});
    $('h1').now.should.have.text('/first');
  });

  it('calls back from click after a navigation that comes late', (done) => {
    context.show(`<button onclick="setTimeout(() => location.href = '/late', 300)">x</button>`);
    $('button').click(() => {
      $('h1').now.should.have.text('/late');
      done();
    });
  });

  it('calls back from submit after the navigation', (done) => {
    context.show('<form action=/sent><input></form>');
    $('form').submit(() => {
      $('h1').now.should.have.text('/sent');
      done();
    });
  });

  it('calls back from onceLoaded for the next load', (done) => {
    context.show(`<button onclick="setTimeout(() => location.href = '/next', 200)">x</button>`);
    $('button').click();
    browser.onceLoaded(() => {
      $('h1').now.should.have.text('/next');
      done();
    });
  });

  it('calls back from onceLoaded for the load that a click just caused', (done) => {
    browser.visit(address('<a href=/next>x</a>'));
    $('a').click();
    browser.onceLoaded(done);
  });
});
