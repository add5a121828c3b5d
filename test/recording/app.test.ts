import { ROOT, expectExit, freePort, start } from '../support/project';
import { useRecorder } from './person';

async function signIn(person, name) {
  await person.fill('[name=name]', `${name}xx`);
  await person.keys('BackSpace', 'BackSpace', 'Tab');
  await person.type('open sesame');
  await person.click(['button', 'Sign in']);
}

describe('Recording the example app', () => {
  const record = useRecorder();
  let app, upstream;
  before(async () => {
    const PORT = await freePort();
    app = start('node', ['--require', 'ts-node/register', 'support/server.ts'], {
      cwd: ROOT,
      env: { PORT },
    });
    await app.until(/is at/);
    upstream = `http://127.0.0.1:${PORT}`;
  });
  after(() => app?.child.kill());

  const SIGN_IN = {
    spec: `visit /sign-in:
  fill field 'Name' 'Ann'
  fill field 'Password' env.TEST_PASSWORD
  click button 'Sign in'
  after url contains '/tasks'
  fill field 'New task' 'Buy milk'
  press key 'Enter'
  fill field 'New task' 'Call the bank'
  click button 'Add'
  check field 'Buy milk'
  after text '1 left' isVisible
  click button 'Remove' in the listitem with 'Call the bank'
  after text 'Nothing to do' isVisible
`,
    ts: `feature('Sign in', (context, browser, $) => {
  it('works', () => {
    const password = process.env.TEST_PASSWORD ?? assert.fail('Set the variable TEST_PASSWORD.');
    browser.visit('/sign-in');
    $({ field: 'Name' }).fill('Ann');
    $({ field: 'Password' }).fill(password);
    $({ button: 'Sign in' }).click();
    browser.should.contain.url('/tasks');
    $({ field: 'New task' }).fill('Buy milk').press('Enter');
    $({ field: 'New task' }).fill('Call the bank');
    $({ button: 'Add' }).click();
    $({ field: 'Buy milk' }).check();
    $({ text: '1 left' }).should.be.visible;
    $({ role: 'listitem' }).filter({ text: 'Call the bank' }).find({ button: 'Remove' }).click();
    $({ text: 'Nothing to do' }).should.be.visible;
  });
});
`,
  };

  for (const language of ['spec', 'ts']) {
    it(`writes a sign-in as .${language}, without its password`, async () => {
      const ann = await record({
        upstream,
        address: '/sign-in',
        out: `features/sign-in.${language}`,
      });
      await signIn(ann, 'Ann');
      await ann.fill('[name=title]', 'Buy milk\n');
      await ann.sees(`seen.find('label', 'Buy milk')`);
      await ann.fill('[name=title]', 'Call the bank');
      await ann.click(['button', 'Add']);
      await ann.sees(`seen.find('#left', '2 left')`);
      await ann.click(['label', 'Buy milk']);
      await ann.observe(['#left', '1 left']);
      await ann.click('li:last-child button');
      await ann.observe(['#left', 'Nothing to do']);
      (await ann.finish()).should.equal(SIGN_IN[language]);
      const { folder, command } = ann.run;
      command.output.should.contain('variable TEST_PASSWORD').and.not.contain('sesame');
      expectExit(await folder.run('check --typecheck'), 0);
      expectExit(await folder.run([], { TEST_PASSWORD: 'wrong' }), 1);
      expectExit(await folder.run(), 1).output.should.contain('Set the variable TEST_PASSWORD.');
    });

    it(`writes a chat of two users as .${language}`, async () => {
      const alice = await record({
        upstream,
        address: '/sign-in',
        out: `features/chat.${language}`,
      });
      await signIn(alice, 'alice');
      await alice.click(['a', 'Chat']);
      await alice.hasWritten("'/chat'");
      const bob = await alice.addUser();
      await signIn(bob, 'bob');
      await bob.click(['a', 'Chat']);
      await bob.sees(`seen.find('h1', 'Chat')`);
      await alice.fill('[name=message]', `Lunch, "${language}"?\n`);
      await bob.observe(['li', `alice: Lunch, "${language}"?`]);
      const written = await bob.finish();
      written.should.contain(
        language === 'spec'
          ? `as alice:
  fill field 'Message' 'Lunch, "spec"?'
  press key 'Enter'

as bob:
  after text 'alice: Lunch, "spec"?' isVisible
`
          : `    alice.$({ field: 'Message' }).fill('Lunch, "ts"?').press('Enter');

    bob.$({ text: 'alice: Lunch, "ts"?' }).should.be.visible;
`,
      );
    });
  }
});
