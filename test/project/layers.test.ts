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
    (await problemsIn('dsl/wait.ts', "import '../runner/session';")).should.equal(1);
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
});
