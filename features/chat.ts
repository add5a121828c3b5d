feature('Chat', { tags: 'desktop' }, (context) => {
  const alice = context.newContext('alice');
  const carol = context.newContext('carol');

  before(() => {
    for (const user of [alice, carol]) {
      user.signIn(user.name);
      user.$({ link: 'Chat' }).click();
    }
  });

  it('delivers a message', () => {
    alice.$({ field: 'Message' }).fill('Lunch?');
    alice.$({ button: 'Send' }).click();
    carol.$('#messages').should.contain.text('alice: Lunch?');
  });

  it('shows markup as text', () => {
    carol.$({ field: 'Message' }).fill('<b>Yes</b>').press('Enter');
    alice.$('#messages').should.contain.text('carol: <b>Yes</b>');
  });
});
