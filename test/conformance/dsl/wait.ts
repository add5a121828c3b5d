import { failureOf } from '../fixtures/pages';

feature('wait', (context, browser, $) => {
  beforeEach(() =>
    context.show(
      `<p id=spinner>…</p><script>setTimeout(() => document.body.innerHTML = '<p id=late>done</p>', 200)</script>`,
    ),
  );

  it('blocks without a callback', () => {
    wait.while($('#spinner').is.visible);
    $('#late').present.should.be.true;
    wait.for.should.equal(wait.until);
  });

  it('calls back', (done) => {
    wait.until($('#late').is.present, { for: 2000 }, () => {
      $('#late').text.should.equal('done');
      done();
    });
  });

  it('tries a throwing condition again, and reports its last error', () => {
    wait.until(() => $('#late').text === 'done');
    failureOf(() =>
      wait.until(() => $('#never').text, { for: 50, message: 'No luck' }),
    ).should.contain('No luck\n  Last error: Could not read "text" of "#never": no such element.');
  });

  it("names the condition, or uses the condition's message", (done) => {
    failureOf(() => wait.until($('#never').is.present, { for: 50 })).should.equal(
      'Timed out after 50 ms waiting until "#never" is present',
    );
    wait.until(
      Object.assign(() => false, { message: 'Not ready' }),
      { for: 20 },
      (error) => {
        error.message.should.equal('Not ready');
        done();
      },
    );
  });

  it('takes neither a promise nor a query for true', async () => {
    const error = await wait.until(async () => false, { for: 50 }).catch((error) => error);
    error.message.should.contain('Timed out');
    failureOf(() => wait.until(() => $('#never'), { for: 50 })).should.contain('Timed out');
    failureOf(() => wait.until(true)).should.contain('takes a function');
  });
});
