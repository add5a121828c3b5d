import { runConformance } from '../support/conformance';

describe('Chromium', () => {
  it('passes the conformance suite', () => runConformance('chromium', [], [])).timeout(600_000);
});
