import { runConformance } from '../support/conformance';
import { requireCommands } from '../support/project';

describe('Firefox', () => {
  before(function () {
    requireCommands(this, 'firefox|firefox-esr');
  });

  it('passes the conformance suite', () =>
    runConformance('firefox', ['--browser', 'firefox'], ['works with scripts turned off'])).timeout(
    900_000,
  );
});
