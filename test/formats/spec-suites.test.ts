import { exampleEnv } from '../support/example-app';
import { expectExit, PAGES_ENV, project } from '../support/project';

const STEPS = `require ann Ann

-- Signs in through the form.
define enter user:
  visit /sign-in:
    fill field 'Name' user.name
    fill field 'Password' user.password
    press key 'Enter'
define enterAnn:
  do enter Ann
define greets name:
  text 'Signed in as ' + name exists
define signUp name:
  remember new address as address
  visit /sign-up:
    fill field 'Name' name
    fill field 'Email' address
    click button 'Sign up'
  afterwards:
    do note 'left'`;

const suite = (files, config) =>
  project({
    'env.js': exampleEnv(config),
    'specs/steps/account.spec': STEPS,
    'specs/fixtures/ann.json': '{ "name": "Ann", "password": "open sesame" }',
    ...files,
  });

describe('A suite of .spec files', () => {
  const MIXED = `use steps/account
remember 'Ann' as her
do enterAnn
  do greets 'Bob'
  do greets her
  remember number in text of the heading as id
afterwards:
  do note 'file'

scenario 'Fresh':
  visit /tasks:
    url contains '/sign-in'
  do signIn who
  do greets her
  do note who
  examples:
    | who |
    | Bob |
    | Ann |
  afterwards:
    do note 'row'

scenario 'Mail':
  tags mail
  do signUp 'Zoë'
  follow link in email to address

visit /tasks:
  do greets her
  text id exists`;

  it('runs defines, scenarios and rows, and the same when compiled', async () => {
    const { results, run, read, write } = suite({ 'specs/a.spec': MIXED });
    const { tests, errors, json } = await results();
    const expected = [
      "✗ text 'Signed in as ' + name exists",
      "✓ text 'Signed in as ' + name exists",
      '✗ remember number in text of the heading as id',
      '✗ Fresh (who: Bob)',
      '✓ Fresh (who: Ann)',
      '✗ Mail',
      "✓ text 'Signed in as ' + name exists",
      '✗ text id exists',
    ];
    tests.should.eql(expected, errors.join('\n'));
    errors[0].should.contain(
      "Line 12 of specs/steps/account.spec: text 'Signed in as ' + name exists\n  Line 4 of specs/a.spec: do greets 'Bob'",
    );
    errors[1].should.contain('Could not remember id: "Tasks" has no number.');
    errors[2].should.contain('Line 14 of specs/a.spec: do greets her');
    errors[3].should.contain('has 2 links. Say which');
    errors[4].should.contain('Nothing has been remembered as id');
    read('notes').should.equal('row Ann row left file ');

    write('notes', '');
    (await results('--tag mail')).tests.should.eql([...expected.slice(0, 3), '✗ Mail']);
    read('notes').should.equal('left file ');

    expectExit(await run('compile specs --out compiled'), 0).stdout.should.equal('compiled/a.ts\n');
    (await results('compiled')).json.tests
      .map(({ fullTitle, err }) => [fullTitle, !err.message])
      .should.eql(json.tests.map(({ fullTitle, err }) => [fullTitle, !err.message]));
  });

  it('cleans up after each run of a define, and after none that did not get that far', async () => {
    const { results, read } = suite({
      'specs/a.spec': `define make name:
  remember name + '1' as id
  do note name
  afterwards:
    do note '-' + name + id
do make 'file'
scenario 'Twice':
  remember 'a' as name
  do make name
  remember 'b' as name
  do make name
  remember number in name as never
  afterwards:
    do note 'begun'
    do note never
    do note 'unreached'`,
    });
    const { errors, stderr } = await results();
    errors
      .map((message) => message.split('\n')[0])
      .should.eql(['Could not remember never: "b" has no number.']);
    read('notes').should.equal('file a b -bb1 -aa1 begun -filefile1 ');
    stderr.should.contain(
      'Warning: specs/a.spec:15: the clean-up stops here. Nothing has been remembered as never',
    );
  });

  it('asks for mail, denies it, and keeps each scenario to its own', async () => {
    const { tests, errors } = await suite({
      'specs/a.spec': `use steps/account
scenario 'Sent':
  do signUp 'Zoë'
  email to address from 'noticeboard@example.test' with subject 'Confirm' exists
  remember text of email to address between 'Confirm' and 'to us' as words
  remember result of note words as length
  follow link 'Confirm' in email to address
  fill field 'New task' words + length
  field 'New task' hasValue 'or write8'
  remember value of the field as typed
  field 'New task' hasValue typed
scenario 'Not mine':
  email with subject 'Confirm' doesNotExist
scenario 'Denied wrongly':
  do signUp 'Zoë'
  email to address doesNotExist`,
    }).results();
    tests.should.eql(['✓ Sent', '✓ Not mine', '✗ Denied wrongly'], errors.join('\n'));
    errors[0].should.match(
      /^Expected no message with to "inbox\+\w+@example.test": one came: "Confirm your account"/,
    );
  });

  it('limits lines to a project, counts what is seen, and warns of a hidden link', async () => {
    const html = encodeURIComponent(
      '<table><tr><td><a href=/a>A</a><tr><td>B<tr hidden><td>C</table><a href=/b hidden>Admin</a><button>Go</button><button hidden>Go</button><input>',
    );
    const { tests, stderr, errors } = await project({
      'env.js': `${PAGES_ENV} exports.config.projects = { wide: {}, narrow: { viewport: { width: 400, height: 600 } } };`,
      'specs/a.spec': `visit /?html=${html}:
  on wide:
    2 rows exist
    1 button 'Go' exists
    link 'Admin' exists
    link 'A' exists
    0 links in the dialog exist
  except on wide:
    fill the field in selector 'body' 'x'
    click the link in the row with 'A'
    url doesNotContain '/a'
scenario 'Narrow alone':
  on narrow:
    visit /:
on wide:
  scenario 'Wide alone':
    skip 'not yet'`,
    }).results();
    tests.should.eql(
      [
        '✓ 2 rows exist',
        "✓ 1 button 'Go' exists",
        "✓ link 'Admin' exists",
        "✓ link 'A' exists",
        '✗ 0 links in the dialog exist',
        '- Narrow alone (Only on narrow)',
        '- Wide alone (not yet)',
        "✗ url doesNotContain '/a'",
        '✓ Narrow alone',
      ],
      errors.join('\n'),
    );
    stderr
      .match(/^Warning.*/gm)
      .should.eql([
        'Warning: specs/a.spec:5: { link: "Admin" } exists, but is hidden. If a person is to see it, write isVisible.',
      ]);
  });

  it('is known to Markdown', async () => {
    const fenced = (code, language = 'spec') => ['```' + language, code, '```'].join('\n');
    const { results, read } = suite({
      'specs/a.feature.md': [
        '# Accounts\n## Steps',
        fenced('use steps/account\ndefine arrives name:\n  do signIn name\n  do greets name'),
        '## Greeting',
        fenced(
          "scenario 'Each':\n  do arrives who\n  examples:\n    | who |\n    | Ann |\n    | Bob |\nscenario 'Wrong':\n  do enterAnn\n  do greets 'Bob'",
        ),
        '## Cleaning',
        fenced("throw new Error('early');", 'ts'),
        fenced("remember unique as mark\nafterwards:\n  as bob:\n    do note 'cleaned'"),
      ].join('\n'),
    });
    const { tests, errors } = await results('--typecheck');
    tests.should.have.members(
      ['✓ Each (who: Ann)', '✓ Each (who: Bob)', '✗ Wrong', '✗ Cleaning'],
      errors.join('\n'),
    );
    errors
      .join()
      .should.match(
        /Line 12 of specs\/steps\/account.spec: .*\n {2}Line 19 of specs\/a.feature.md: do greets 'Bob'/,
      );
    read('notes').should.equal('cleaned ');
  });

  it('is known to check, compile and docs', async () => {
    const { run, write } = suite({
      'specs/a.spec':
        "use steps/account\nscenario 'In':\n  do enterAnn\nscenario 'Helped':\n  do signIn 'Bob'",
    });
    const { defines, helpers } = JSON.parse(
      expectExit(await run('docs --json --no-run'), 0).stdout,
    );
    const usersOf = (members, name) =>
      members.find((one) => one.name === name).usedBy.map(({ test }) => test);
    [usersOf(defines, 'enter'), usersOf(defines, 'greets'), usersOf(helpers, 'signIn')].should.eql([
      ['In'],
      [],
      ['Helped'],
    ]);
    defines[0].should.include({
      signature: 'do enter user',
      description: 'Signs in through the form.',
      line: 4,
    });
    expectExit(await run('check specs/steps'), 0).output.should.equal('No mistakes in 1 file.\n');
    write('specs/b.spec', "do sigIn 'Bob'");
    expectExit(await run('compile specs/b.spec'), 2).stderr.should.contain(
      'specs/b.spec:1:4: There is no define and no helper called sigIn.',
    );
  });
});
