feature('Enquiries', (context, browser, $) => {
  it('copies the sender in, with a link to follow', () => {
    const address = context.inbox.address();
    browser.visit('/contact');
    $({ field: 'Email' }).fill(address);
    $({ field: 'Comment' }).fill('Where is my order?');
    $({ button: 'Send' }).click();

    const { links } = context.inbox.waitFor({ to: address, text: 'Where is my order?' });
    browser.visit(String(links[0]));
    browser.should.have.title('Sign in');
  });
});
