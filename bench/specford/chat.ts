feature('Chat', (context) => {
  const users = [context.newContext('alice'), context.newContext('bob')];

  it('delivers each message', () => {
    for (const { browser } of users) {
      browser.visit(`/chat?room=${process.pid}`);
      browser.should.have.title('Online');
    }
    for (let number = 0; number < 50; number++) {
      const [sender, receiver] = number % 2 ? users.toReversed() : users;
      sender.$({ field: 'Message' }).fill(`Message ${number}`);
      sender.$({ button: 'Send' }).click();
      receiver.$('#messages li').last.should.have.text(`Message ${number}`);
    }
  });
});
