const elements = Number(process.env.BENCH_ELEMENTS);

feature('Large page', (context, browser, $) => {
  it('finds by text, label and role', () => {
    browser.visit(`/large?elements=${elements}`);
    for (let step = 1; step <= 10; step++) {
      const row = (step * elements) / 100 - 1;
      $({ text: `Item ${row}` }).should.be.visible;
      $({ field: `Amount ${row}` }).should.have.value(`${row}`);
      $({ role: 'button', name: `Order ${row}` }).should.be.enabled;
    }
  });
});
