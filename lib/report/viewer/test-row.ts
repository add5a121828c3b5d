import { formatDuration } from '../../base/text/format-duration';
import { fullTitleOf, stateOf, totalTimeOf, type TestResult } from '../results';
import { detailView } from './detail';
import { element } from './element';
import { WORDS } from './header';

/** A test's line in the list, which opens to show all that is known of it. */
export class TestRow {
  readonly view: HTMLDetailsElement;
  /** What a search looks through, in lower case. */
  readonly text: string;
  private filled: Promise<void> | undefined;

  constructor(readonly result: TestResult) {
    const { suites, title, file, error, earlierErrors, skipReason, state } = result;
    const messages = [error ?? [], earlierErrors].flat().map(({ message }) => message);
    this.text = [fullTitleOf(result), file, skipReason, ...messages].join(' ').toLowerCase();
    const groups = suites.map((suite, depth) =>
      element('span', { class: depth === 0 ? 'soft outermost' : 'soft' }, `${suite.title} › `),
    );
    const summary = element(
      'summary',
      {},
      element('span', { class: 'badge' }, WORDS[stateOf(result)]),
      element(
        'span',
        { class: 'title' },
        ...groups,
        title,
        skipReason && element('span', { class: 'soft' }, ` (${skipReason})`),
      ),
      state !== 'skipped' &&
        element('span', { class: 'soft number' }, formatDuration(totalTimeOf(result))),
    );
    this.view = element('details', { class: `test ${stateOf(result)}` }, summary);
    this.view.addEventListener('toggle', () => void (this.view.open && this.fill()));
  }

  open(): Promise<void> {
    this.view.open = true;
    return this.fill();
  }

  /** Closes it, so that it is built afresh when it is next opened. */
  reset(): void {
    this.view.open = false;
    this.view.querySelector(':scope > .detail')?.remove();
    this.filled = undefined;
  }

  private fill(): Promise<void> {
    return (this.filled ??= detailView(this.result).then((detail) => this.view.append(detail)));
  }
}
