feature('One', (context, browser, $) => {
  it('clicks', () => {
    browser.visit('/one');
    $({ button: 'Go' }).click();
    $('h1').should.have.text('Clicked');
  });
});
