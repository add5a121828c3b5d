feature('Tasks', { isolate: 'test' }, (context, browser, $) => {
  const addTask = (title: string): void => {
    $({ field: 'New task' }).fill(title).press('Enter');
  };

  beforeEach(() => context.signIn('Dana'));

  it('starts empty', () => {
    $('#tasks li').should.have.count(0);
    $('#left').should.have.text('Nothing to do');
  });

  it('counts what is left', () => {
    addTask('Buy milk');
    addTask('Call the bank');
    $({ task: 'Buy milk' }).check();
    $('#left').should.have.text('1 left');
  });

  it('keeps tasks over a reload, and removes one', () => {
    addTask('Buy milk');
    addTask('Call the bank');
    browser.reload();
    $('#tasks li').filter({ text: 'Buy milk' }).find({ button: 'Remove' }).click();
    $('#tasks label').should.have.count(1).and.have.text('Call the bank');
  });
});
