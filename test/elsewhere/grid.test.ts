import { CONFORMANCE_TIMEOUT, runConformance } from '../support/conformance';
import { startGrid } from '../support/grid';
import { requireCommands } from '../support/project';
import { checkPause } from '../support/prompt-check';
import { checkReplay } from '../support/replay-fidelity';

describe('A Selenium Grid', () => {
  let grid;
  before(async function () {
    grid = await startGrid(
      requireCommands(this, 'java', 'chromedriver', 'chromium|chromium-browser|google-chrome'),
      2,
      { downloads: true },
    );
  });
  after(() => grid?.stop());

  it('passes the conformance suite', () =>
    runConformance(
      'grid',
      ['--webdriver', grid.url],
      [
        'cuts off a shared worker',
        'sets the colour scheme and motion, in popups too',
        'has its size, scale, touch screen and user agent, and lays a page out as a phone does',
        'is worked by mouse and by touch, on a page that is zoomed out or wider than the screen',
        "apply to a popup's first page and a redirect's target, every time",
        'apply to workers, begun before or after, and hold no other request up',
        'comes piece by piece, from any origin, and is waited for',
        'serves an event stream, from a handler too, to a page of any site',
        'apply to what a service worker passes on',
      ],
    )).timeout(CONFORMANCE_TIMEOUT);

  it('pauses at the prompt', function () {
    requireCommands(this, 'script', 'setsid');
    return checkPause(`--webdriver ${grid.url}`);
  });

  it('traces a page, and shows its replay', () => checkReplay(['--webdriver', grid.url]));
});
