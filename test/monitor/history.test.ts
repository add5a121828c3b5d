import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Libsql from 'libsql';
import { History } from '../../lib/monitor/history';
import { MIGRATIONS, migrate } from '../../lib/monitor/schema';
import { statusOf } from '../../lib/monitor/status';
import { temporaryFolder } from '../support/project';

function stored(version) {
  const file = join(temporaryFolder(), 'history.db');
  const database = new Libsql(file);
  database.exec(readFileSync(join(__dirname, 'fixtures', `history-v${version}.sql`), 'utf8'));
  return { file, database };
}

describe("The monitor's history", () => {
  it('opens whole from version 1', () => {
    const history = new History(stored(1).file);
    const { checks, runs } = statusOf(history, null);
    runs.map(({ state }) => state).should.eql(['failed', 'passed']);
    checks[0].should.include({
      title: 'Contact › sends its mail',
      state: 'failed',
      error: 'No mail',
      screenshot: '/screenshots/2.png',
    });
    checks[0].history[1].mailDelay.should.equal(1200);
    history.screenshot(2).toString('latin1', 1, 4).should.equal('PNG');
    history.confirmMark('0123456789abcdef01234567').should.be.true;
  });

  it('opens whole from version 2', () => {
    const history = new History(stored(2).file);
    const [hook, blocked, flaky] = statusOf(history, null).checks;
    hook.users
      .map(({ user, screenshot }) => [user, screenshot])
      .should.eql([
        ['bob', null],
        ['alice', '/screenshots/1-1.png'],
      ]);
    history.screenshot(1, 1).toString('latin1', 1, 4).should.equal('PNG');
    [blocked.blockedBy, flaky.isFlaky, flaky.earlierErrors].should.eql([
      'hook',
      true,
      ['Too soon'],
    ]);
  });

  it('forgets old runs with all that is theirs, but never the last', () => {
    const history = new History(stored(1).file);
    history.forgetOlderThan(1);
    [
      history.runs(9).map(({ id }) => id),
      history.resultsSince(0).length,
      history.confirmMark('0123456789abcdef01234567'),
    ].should.eql([[2], 1, false]);
  });

  it('migrates a step at a time, whole or not at all, and refuses a newer version', () => {
    const { database } = stored(1);
    const columns = () =>
      database
        .prepare('SELECT * FROM runs')
        .columns()
        .map(({ name }) => name);
    const steps = [
      ...MIGRATIONS,
      'ALTER TABLE runs ADD COLUMN added',
      'ALTER TABLE runs ADD COLUMN half; NONSENSE',
    ];
    (() => migrate(database, 'x', steps)).should.throw('NONSENSE');
    columns().should.include('added').and.not.include('half');
    (() => migrate(database, 'x')).should.throw(
      `x is a history of version ${MIGRATIONS.length + 1}, which needs a newer Specford.`,
    );
  });

  it("leaves another program's database alone", () => {
    const database = new Libsql(':memory:');
    database.exec('CREATE TABLE orders (id)');
    (() => migrate(database, 'x')).should.throw("not a monitor's history");
  });
});
