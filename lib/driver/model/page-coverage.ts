import type { CoveredScript } from '../../bridge/records';
import type { Bidi } from '../protocol/bidi';

/** Counts what a browser's pages run. */
export class PageCoverage {
  private gathering: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly bidi: Bidi,
    private readonly covered: CoveredScript[],
  ) {
    bidi.tell('specford:coverage.start', {});
  }

  /** Must come before a tab is closed, since its counts go with it. */
  async gather(): Promise<void> {
    const taken = this.bidi.send('specford:coverage.take', {}).then(
      ({ scripts }) => scripts.forEach((script) => this.covered.push(script)),
      () => {},
    );
    await (this.gathering = Promise.all([this.gathering, taken]));
  }
}
