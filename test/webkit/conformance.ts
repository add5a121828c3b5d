import { CONFORMANCE_TIMEOUT, runConformance } from '../support/conformance';
import { requireCommands } from '../support/project';
import { gapsIn } from './gaps';

export function checkConformance(title, parts) {
  describe('WebKit', () => {
    before(function () {
      requireCommands(this, 'WebKitWebDriver', 'gjs', 'Xvfb');
    });

    it(title, () =>
      runConformance('webkit', ['--browser', 'webkit'], gapsIn(parts), parts),
    ).timeout(CONFORMANCE_TIMEOUT);
  });
}
