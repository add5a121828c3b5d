import { within } from '../../base/within';
import type { Outcome } from '../../page/guard/gesture';
import { CallFailure } from '../call-failure';
import type { Frame } from '../model/frame';
import { askPage } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { sendInput, type Input } from './send-input';

/** How long after the input the page gets to report by itself that it has landed. */
const LANDING_GRACE = 25;
const AT_ONCE = { evenIfLeaving: true };

let lastToken = 0;

export async function disarm(frames: Frame[], deadline: Deadline): Promise<void> {
  const open = frames.filter((frame) => !frame.gone && !frame.tab.closed);
  await Promise.all(open.map((frame) => askPage(frame, deadline, 'endGesture', {}, AT_ONCE)));
}

/**
 * One try of an action. It asks for the outcome even before the page takes aim: input can overtake
 * a later question, and a page that the input has sent away answers none.
 */
export class GuardedInput {
  readonly token = ++lastToken;
  private report: ReturnType<typeof askPage<'awaitGesture'>>;
  private isReportLost = false;

  constructor(
    private readonly frame: Frame,
    private readonly deadline: Deadline,
    private readonly confirm: boolean,
  ) {
    this.report = this.askForReport();
  }

  private askForReport(): typeof this.report {
    const report = askPage(
      this.frame,
      this.deadline,
      'awaitGesture',
      { token: this.token, confirm: this.confirm },
      AT_ONCE,
    );
    report.then((response) => (this.isReportLost = 'interrupted' in response)).catch(() => {});
    return report;
  }

  /** Sends input to the page, whose guard is armed, and learns what became of it. */
  async send(input: Input): Promise<Outcome> {
    // The question went to a page that was leaving, and the aiming to the next.
    if (this.isReportLost) this.report = this.askForReport();
    const { frame, deadline, report } = this;
    const { tab } = frame;
    await sendInput(frame, deadline, input);
    const early = frame.runsScripts
      ? await deadline.account.during('its landing', () => within(LANDING_GRACE, report))
      : undefined;
    // Waited for, since this may be the answer that tells of a navigation.
    if (!early) await disarm([frame], deadline);
    const response = early ?? (await deadline.account.during('its landing', () => report));
    if ('done' in response && response.done) return response.done;
    // A button that closes its own window or frame leaves nobody to report.
    const hasLanded = (): boolean => frame.gone || frame.landedTry === this.token;
    if (await tab.changes.until(hasLanded, 250)) return {};
    tab.assertOpen();
    throw new CallFailure(
      'the page was replaced at that very moment, so the input may have been lost',
    );
  }
}
