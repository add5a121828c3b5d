feature('Todos', (context, browser, $) => {
  for (let number = 1; number <= Number(process.env.BENCH_TESTS); number++) {
    it(`manages todos ${number}`, () => {
      browser.visit(`/${process.env.BENCH_APP}/`);
      for (let item = 1; item <= 5; item++) {
        $('#new-todo').fill(`Item ${item}`).press('Enter');
        $('#todo-list li:not(.hidden)').should.have.count(item);
      }
      $('#todo-list .toggle')[0].click();
      $('#todo-count').should.have.text('4 items left');
      $('#todo-list .toggle')[2].click();
      $('#todo-count').should.have.text('3 items left');
      $({ link: 'Active' }).click();
      $('#todo-list li:not(.hidden)').should.have.count(3);
      $({ link: 'Completed' }).click();
      $('#todo-list li:not(.hidden)').should.have.count(2);
      $({ link: 'All' }).click();
      $('#todo-list li:not(.hidden)').should.have.count(5);
      $('#clear-completed').click();
      $('#todo-list li:not(.hidden)').should.have.count(3);
    });
  }
});
