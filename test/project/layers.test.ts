import { join } from 'node:path';
import { ESLint } from 'eslint';
import { ROOT } from '../support/project';

describe('The layer rule', () => {
  it('refuses an import that points the wrong way', async () => {
    const eslint = new ESLint({
      cwd: ROOT,
      ruleFilter: ({ ruleId }) => ruleId === 'specford/layers',
    });
    const problemsIn = async (file, code) =>
      (await eslint.lintText(code, { filePath: join(ROOT, 'lib', file) }))[0].messages.length;
    (await problemsIn('dsl/wait.ts', "import '../runner/runner';")).should.equal(1);
    (await problemsIn('dsl/wait.ts', "void import('../driver/model/tab.js');")).should.equal(1);
    (
      await problemsIn('driver/tab-calls.ts', "import './connectors/firefox/firefox';")
    ).should.equal(1);
    (
      await problemsIn('driver/tab-calls.ts', "import { done } from '../page/answer';")
    ).should.equal(1);
    (
      await problemsIn('driver/tab-calls.ts', "import type { Answer } from '../page/answer';")
    ).should.equal(0);
  });

  const messagesOf = async (rule, file, code) => {
    const eslint = new ESLint({ cwd: ROOT, ruleFilter: ({ ruleId }) => ruleId === rule });
    const [{ messages }] = await eslint.lintText(code, { filePath: join(ROOT, 'lib', file) });
    return messages.map(({ message }) => message).join();
  };

  it('keeps operations out of the model', async () => {
    const code = "import type { Try } from '../waiting/until';";
    (await messagesOf('specford/layers', 'driver/model/tab.ts', code)).should.contain(
      'driver/model/tab may not import driver/waiting/until',
    );
  });

  it('refuses a circle of more than five files, also one of types', async () => {
    const circleWith = (path) =>
      messagesOf(
        'specford/circles',
        'driver/model/change-signal.ts',
        `import type {} from '${path}';`,
      );
    (await circleWith('./tab')).should.equal('');
    (await circleWith('../tabs/open-tab')).should.match(
      /^6 files import each other, and at most 5 may: .*driver\/tabs\/open-tab/,
    );
  });
});
