feature('Orders', (context, browser, $) => {
  for (let number = 1; number <= Number(process.env.BENCH_TESTS); number++) {
    it(`takes an order ${number}`, () => {
      browser.visit('/orders');
      $({ button: 'Add' }).click();
      $({ field: 'Customer' }).fill('Acme');
      $({ field: 'Note' }).fill('Leave it at the door');
      $({ role: 'combobox', name: 'Size' }).click();
      $({ role: 'option', name: 'Large' }).click();
      $({ field: 'Urgent' }).check();
      $({ button: 'Save' }).click();
      $({ text: 'Order saved' }).should.be.visible;
      $('tbody tr').should.have.count(6);
      $({ role: 'tab', name: 'Pressing' }).click();
      $('tbody tr').should.have.count(1);
      $('tbody tr').should.contain.text('Large');
      $({ button: 'Remove' }).click();
      $('tbody tr').should.have.count(0);
    });
  }
});
