import { CONFORMANCE_TIMEOUT, runConformance } from '../support/conformance';
import { requireWebKit } from '../support/project';
import { gapsIn } from './gaps';

export function checkConformance(title, parts) {
  describe('WebKit', () => {
    before(function () {
      requireWebKit(this);
    });

    it(title, () =>
      runConformance('webkit', ['--browser', 'webkit'], gapsIn(parts), parts),
    ).timeout(CONFORMANCE_TIMEOUT);
  });
}
