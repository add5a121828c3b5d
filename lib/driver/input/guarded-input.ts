import { within } from '../../base/within';
import type { Locator } from '../../bridge/locator';
import type { Outcome } from '../../page/guard/gesture';
import type { Point } from '../../page/reaching/hit-test';
import { askPage, awaitBrowser } from '../waiting/ask-page';
import { BidiError } from '../protocol/bidi';
import type { Budget } from '../waiting/deadline';
import { CallFailure } from '../call-failure';
import type { Frame } from '../model/frame';
import type { Input } from './mouse';
import { attempt, type Try } from '../waiting/until';

/** How long after the input the page gets to report by itself that it has landed. */
const LANDING_GRACE = 25;
const AT_ONCE = { evenIfLeaving: true };

let lastToken = 0;

export async function sendInput(frame: Frame, budget: Budget, input: Input): Promise<void> {
  const sent = frame.tab.bidi.send('input.performActions', { context: frame.id, actions: [input] });
  await awaitBrowser(frame, budget, sent).catch((error: unknown) => {
    // The input may itself have closed the frame. Whether it landed is for the page to say.
    if (!(error instanceof BidiError) || error.code === 'invalid argument') throw error;
  });
}

export async function disarm(frames: Frame[], budget: Budget): Promise<void> {
  const open = frames.filter((frame) => !frame.gone && !frame.tab.closed);
  await Promise.all(open.map((frame) => askPage(frame, budget, 'endGesture', {}, AT_ONCE)));
}

/** Brings a point in the innermost frame into view in each page around it. */
export async function exposeThroughFrames(
  frames: Frame[],
  budget: Budget,
  locator: Locator,
  point: Point,
  guard: boolean,
): Promise<Try<Point>> {
  let outcome: Try<Point> = { done: point };
  for (const [depth, steps] of [...locator.frames.entries()].reverse()) {
    if (!('done' in outcome)) break;
    const args: { steps: typeof steps; point: Point; guard: boolean } = {
      steps,
      point: outcome.done,
      guard,
    };
    outcome = await attempt(frames[depth] as Frame, budget, 'exposeFrame', args);
  }
  return outcome;
}

/** A browser counts a press soon after another, in the same place, as the second of a double click. */
export async function forgetLastPress(
  frame: Frame,
  budget: Budget,
  { x, y }: Point,
): Promise<void> {
  const { tab } = frame;
  const last = tab.lastPress;
  tab.lastPress = { x, y, at: Date.now() };
  if (!last || Math.hypot(x - last.x, y - last.y) > 5 || Date.now() - last.at > 5000) return;
  await awaitBrowser(frame, budget, tab.bidi.send('input.releaseActions', { context: tab.top.id }));
}

/**
 * One try of an action. It asks for the outcome even before the page takes aim: input can overtake
 * a later question, and a page that the input has sent away answers none.
 */
export class Delivery {
  readonly token = ++lastToken;
  private report: ReturnType<typeof askPage<'awaitGesture'>>;
  private isReportLost = false;

  constructor(
    private readonly frame: Frame,
    private readonly budget: Budget,
    private readonly confirm: boolean,
  ) {
    this.report = this.askForReport();
  }

  private askForReport(): typeof this.report {
    const report = askPage(
      this.frame,
      this.budget,
      'awaitGesture',
      { token: this.token, confirm: this.confirm },
      AT_ONCE,
    );
    report.then((response) => (this.isReportLost = 'interrupted' in response)).catch(() => {});
    return report;
  }

  /** Sends input to the page, whose guard is armed, and learns what became of it. */
  async deliver(input: Input): Promise<Outcome> {
    // The question went to a page that was leaving, and the aiming to the next.
    if (this.isReportLost) this.report = this.askForReport();
    const { frame, budget, report } = this;
    const { tab } = frame;
    await sendInput(frame, budget, input);
    const early = tab.user.lively ? await within(LANDING_GRACE, report) : undefined;
    // Waited for, since this may be the answer that tells of a navigation.
    if (!early) await disarm([frame], budget);
    const response = early ?? (await report);
    if ('done' in response && response.done) return response.done;
    // A button that closes its own window or frame leaves nobody to report.
    if (await tab.changed.until(() => frame.gone, 250)) return {};
    tab.assertOpen();
    throw new CallFailure(
      'the page was replaced at that very moment, so the input may have been lost',
    );
  }
}
