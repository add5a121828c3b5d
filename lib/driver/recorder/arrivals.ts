import type { RecordedAction, PageReport } from '../../bridge/recorder';

/** Tells a navigation that the person made, as in the address bar, from one that the page made. */
export class Arrivals {
  /** The address that was asked for, before any redirect. */
  asked = '';
  /** Where the page last said that it was going. */
  announced: string | undefined;
  /** The address of the page as of its latest report. */
  address = '';

  /** A popup's first page, or the one that the recording begins with, is accounted for already. */
  constructor(public isFirstAccountedFor: boolean) {}

  /** What the person did to bring this document, if they did. */
  recordedActionFor(
    { how, delta, hasReferrer }: PageReport & { is: 'arrival' },
    url: string,
  ): RecordedAction | undefined {
    const { announced, asked, isFirstAccountedFor } = this;
    if (!/^(https?|file):/.test(url)) return undefined;
    this.announced = undefined;
    this.isFirstAccountedFor = false;
    if (isFirstAccountedFor || announced === asked || announced === url) return undefined;
    if (how === 'reload') return { method: 'reload', args: {} };
    if (how === 'back_forward' && delta) return { method: 'traverse', args: { delta } };
    if (how === 'navigate' && hasReferrer) return undefined;
    return { method: 'visit', args: { url: /^(https?|file):/.test(asked) ? asked : url } };
  }
}
