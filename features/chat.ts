feature('Chat', { tags: 'desktop-only' }, (context) => {
  const alice = context.newContext('alice');
  const bob = context.newContext('bob');

  before(() => {
    for (const user of [alice, bob]) {
      user.signIn(user.name);
      user.$({ link: 'Chat' }).click();
    }
  });

  it('delivers a message', () => {
    alice.$({ field: 'Message' }).fill('Lunch?');
    alice.$({ button: 'Send' }).click();
    bob.$('#messages').should.contain.text('alice: Lunch?');
  });

  it('shows markup as text', () => {
    bob.$({ field: 'Message' }).fill('<b>Yes</b>').press('Enter');
    alice.$('#messages').should.contain.text('bob: <b>Yes</b>');
  });
});
