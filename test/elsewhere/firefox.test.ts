import { runConformance } from '../support/conformance';
import { requireCommands } from '../support/project';
import { checkPause } from '../support/prompt-check';
import { checkReplay } from '../support/replay-fidelity';

describe('Firefox', () => {
  before(function () {
    requireCommands(this, 'firefox|firefox-esr');
  });

  it('passes the conformance suite', () =>
    runConformance(
      'firefox',
      ['--browser', 'firefox'],
      [
        'works with scripts turned off',
        'sets the colour scheme and motion, in popups too',
        'gives a touch screen, on which actions still work',
        'apply to what a service worker passes on',
      ],
    )).timeout(1_200_000);

  it('pauses at the prompt', function () {
    requireCommands(this, 'script', 'setsid');
    return checkPause('--browser firefox');
  });

  it('traces a page, and shows its replay', () => checkReplay(['--browser', 'firefox']));
});
