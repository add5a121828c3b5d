import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { apiReport } from '../../scripts/api-report.mjs';
import { ROOT } from '../support/project';

describe('The public API', () => {
  it('is as api/ records it', () => {
    for (const [name, built] of Object.entries(apiReport())) {
      const recorded = readFileSync(join(ROOT, 'api', name), 'utf8').replaceAll('\r\n', '\n');
      built.should.equal(
        recorded,
        `The build differs from api/${name}. If that is meant, run \`npm run api\``,
      );
    }
  });
});
