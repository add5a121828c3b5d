import { CONFORMANCE_TIMEOUT, runConformance } from '../support/conformance';

describe('Chromium', () => {
  it('passes the conformance suite', () => runConformance('chromium', [], [])).timeout(
    CONFORMANCE_TIMEOUT,
  );
});
