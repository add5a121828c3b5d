const jobs = JSON.parse(process.env.BENCH_JOBS);

feature('Jobs', (context, browser, $) => {
  const STEPS = {
    visit: (path) => browser.visit(path),
    click: (target) => $(target).click(),
    doubleClick: (target) => $(target).doubleClick(),
    dragTo: (target, place) => $(target).dragTo($(place)),
    fill: (target, text) => $(target).fill(text),
    press: (target, key) => $(target).press(key),
    see: (target, text) => $(target).should.contain.text(text),
    count: (target, count) => $(target).should.have.count(count),
  };
  for (const [title, steps] of Object.entries(jobs))
    it(title, () => steps.forEach(([verb, ...args]) => STEPS[verb](...args)));
});
