feature('Floor', (context, browser) => {
  for (let number = 1; number <= Number(process.env.BENCH_TESTS); number++) {
    it(`loads the app ${number}`, () => {
      browser.visit('/');
      browser.should.have.title(/TodoMVC/);
    });
  }
});
