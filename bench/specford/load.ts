feature('Loading', (context, browser, $) => {
  for (let number = 1; number <= Number(process.env.BENCH_TESTS); number++) {
    it(`loads the app ${number}`, () => {
      browser.visit(`/${process.env.BENCH_APP}/`);
      $('#new-todo').should.be.visible;
    });
  }
});
