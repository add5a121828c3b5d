import { CONFORMANCE_TIMEOUT, runConformance } from '../support/conformance';
import { requireCommands } from '../support/project';

/** Each is skipped for a reason that docs/browsers.md gives. */
const GAPS = [
  'tap touches, and returns after the click and its navigation',
  'works in a frame of its own site under zoom:.6',
  'works in a frame of another site under zoom:.6',
  'works with scripts turned off',
  'has its size, scale, touch screen and user agent, and lays a page out as a phone does',
  'is worked by mouse and by touch, on a page that is zoomed out or wider than the screen',
  'grants permissions by name',
  'gives a touch screen, on which actions still work',
  'over a navigation that the page took over',
  'calls back after a navigation that the page took over',
  'fails where the page calls it off',
  'is not needed to follow navigation.navigate',
  'is not needed to follow a javascript: address with a value',
  'stay when a leave-guard is dismissed, after reload',
  'stay when a leave-guard is dismissed, after visit',
  'stay when a leave-guard is dismissed, after back',
  'stay when a leave-guard is dismissed, after a script',
  'give no verdict on a page that is leaving by a javascript: address',
  'wait and fail in a frame without scripts as in any other',
  'does not stall on a link that the Navigation API takes over',
  'stays when the leave-guard is dismissed',
  'apply to what a service worker passes on',
  'keeps a partitioned cookie in its partition',
  'looks into shadow roots, and frames of any origin or without scripts',
  'is waited for behind a file that is iterated over',
  'is waited for behind a smooth scroll',
  'holds nothing up where an older ticker scrolls',
  'works on a page with elements named like globals',
  'is waited for behind an idle callback',
  'is waited for behind a posted task',
];

describe('WebKit', () => {
  before(function () {
    requireCommands(this, 'WebKitWebDriver', 'gjs', 'Xvfb');
  });

  it('passes the conformance suite', () =>
    runConformance('webkit', ['--browser', 'webkit'], GAPS)).timeout(CONFORMANCE_TIMEOUT);
});
