import { once } from 'node:events';
import Libsql from 'libsql';
import { SMTPServer } from 'smtp-server';
import { expectExit, project } from '../support/project';

/** Fails before it has entered its password while there is a file `down`, and after it while there is a file `broken`. */
const CHECK = `feature('The editor', (context, browser, $) => it('editor signs in', () => {
  const has = require('fs').existsSync;
  if (has('down')) throw new Error('down');
  browser.visit('data:text/html,<input type=password>');
  $('input').fill('editor');
  if (has('broken')) throw new Error('editor was refused');
}));`;

describe('A password that is also a word of a title', () => {
  const rowsOf = (made, sql) => {
    const database = new Libsql(made.path('history.db'));
    try {
      return sql.startsWith('SELECT') ? database.prepare(sql).all() : database.exec(sql);
    } finally {
      database.close();
    }
  };

  it('changes no name in a report', async () => {
    const made = project({ 'features/a.js': CHECK, broken: '' });
    expectExit(await made.run('-R junit'), 1);
    const xml = made.read('specford-results/junit.xml');
    xml.should
      .contain('name="editor signs in" classname="The editor"')
      .and.contain('•••••• was refused');
  });

  it('is masked when it is typed at the focus, after a Tab', async () => {
    const made = project({
      'features/a.js': `feature('F', (context, browser, $) => it('t', () => {
        browser.visit('data:text/html,<input><input type=password>');
        $('input').focus();
        browser.type('ann\\t' + ['open', 'sesame'].join('-') + '\\n');
        throw new Error($('input').last.value + ' was refused');
      }));`,
    });
    expectExit(await made.run(), 1)
      .output.should.contain('•••••• was refused')
      .and.not.contain('open-sesame');
  });

  it('keeps a check one check, with its results from under a masked title', async () => {
    const made = project({ 'features/a.js': CHECK, down: '' });
    const monitor = () => made.run('monitor --once --db history.db');
    expectExit(await monitor(), 1);
    require('node:fs').rmSync(made.path('down'));
    expectExit(await monitor(), 0);
    rowsOf(
      made,
      `UPDATE results SET check_key = replace(check_key, 'editor', '••••••'), title = replace(title, 'editor', '••••••') WHERE run_id = 2`,
    );
    expectExit(await monitor(), 0);
    rowsOf(made, 'SELECT title, count(*) AS runs FROM results GROUP BY check_key').should.eql([
      { title: 'The editor › editor signs in', runs: 3 },
    ]);
  });

  it("stays masked in a .spec file's own lines", async () => {
    const run = await project({
      'features/a.spec': `visit data:text/html,x:\n  fill field 'Password' 'hunter2'\n  text 'x' exists\nvisit http://ann:hunter3@127.0.0.1:1/:\n  text 'x' exists\n`,
    }).run('--wait 100 -R spec -R junit');
    expectExit(run, 1)
      .output.should.contain("fill field 'Password' '••••••'")
      .and.not.match(/hunter\d/);
  });
});

describe("The monitor's mail", () => {
  it('signs in without TLS only on loopback', async () => {
    const passwords = [];
    const server = new SMTPServer({
      disabledCommands: ['STARTTLS'],
      allowInsecureAuth: true,
      disableReverseLookup: true,
      onAuth: ({ password }, _, accept) => (
        passwords.push(password),
        accept(null, { user: 'ann' })
      ),
      onData: (stream, _, reply) => stream.resume().on('end', reply),
    }).on('error', () => {});
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const made = project({
      'features/a.js': `describe('F', () => it('fails', () => { throw 1; }));`,
    });
    const through = (host) =>
      made.run(
        `monitor --once --report-to a@example.test --report-smtp smtp://ann:${host}@${host}:${server.server.address().port}`,
      );
    try {
      // 0.0.0.0 reaches this machine, and is not known as loopback.
      (await through('0.0.0.0')).stderr.should.match(/could not be sent.*STARTTLS/);
      (await through('127.0.0.1')).stderr.should.equal('');
      passwords.should.eql(['127.0.0.1']);
    } finally {
      server.close();
    }
  });
});
