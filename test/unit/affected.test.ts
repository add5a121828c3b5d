import { join } from 'node:path';
import { affectedBy, besideFixtures } from '../../lib/cli/watch/affected';

describe('Watch mode runs again', () => {
  const groups = [{ envFile: 'env', files: ['a', 'b'] }, { files: ['c'] }];
  const dependencies = { a: ['page'], page: ['util'], util: ['page'], env: ['seed'] };
  const testsAfter = (file) =>
    [...affectedBy(new Set([file]), dependencies, groups)].filter((one) => one.length === 1);

  it('a test file that has changed, and no other', () => void testsAfter('b').should.eql(['b']));

  it('what imports a changed file, however indirectly, also in a circle', () => {
    testsAfter('util').should.eql(['a']);
  });

  it('all the tests of an env file when it or its import has changed', () => {
    [testsAfter('env'), testsAfter('seed')].should.eql([
      ['a', 'b'],
      ['a', 'b'],
    ]);
  });

  it('nothing for a file that no test uses', () => void testsAfter('notes').should.eql([]));

  it('the tests in and below the folder that holds a changed fixture', () => {
    const files = ['/t/shop/a.js', '/t/shop/deep/b.js', '/t/shopping/c.js'].map((file) =>
      join(file),
    );
    besideFixtures([join('/t/shop/fixtures/img/x.png')], [{ files }]).should.eql(files.slice(0, 2));
  });
});
