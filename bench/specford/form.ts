feature('Form', (context, browser, $) => {
  it('saves each field', () => {
    browser.visit('/form');
    for (let row = 0; row < 200; row++) {
      $({ field: `Field ${row}` }).fill(`Value ${row}`);
      $({ button: `Save ${row}` }).click();
      $(`#saved-${row}`).should.have.text(`Value ${row}`);
    }
  });
});
