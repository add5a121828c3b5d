import type { LocatorStep } from '../../../bridge/locator';
import type { Snapshot, Target } from '../../../bridge/trace';
import { element } from '../element';
import type { Assets } from './assets';
import { highlight } from './highlight';
import { showDocument, type ShownDocument } from './show-document';

/** lib/page/in-snapshot.ts, which the build puts in front of this script. */
declare const selectorsIn: (realm: Window) => {
  search(steps: LocatorStep[]): { matches: Element[]; lines: string[] };
};

const USUAL_SIZE = { width: 1280, height: 720 };

/** One user's page in a replay. */
export class Pane {
  readonly view: HTMLElement;
  private readonly address = element('span', { class: 'soft address' });
  private readonly screen = element('div', { class: 'screen' });
  private documents: ShownDocument[] = [];
  private wanted: string | undefined;
  /** Only the latest build may reach the screen, even where an earlier one is of the same snapshot. */
  private builds = 0;
  private showing: Promise<void> = Promise.resolve();
  private width = USUAL_SIZE.width;

  constructor(
    readonly user: string,
    colour: string,
    private readonly assets: Assets,
  ) {
    const enlarge = element('button', { class: 'enlarge', 'aria-pressed': 'false' }, 'Enlarge');
    enlarge.onclick = () => (enlarge.ariaPressed = String(this.view.classList.toggle('large')));
    const caption = element(
      'figcaption',
      {},
      element('span', { class: `user ${colour}` }, user),
      this.address,
      enlarge,
    );
    this.view = element('figure', { class: `pane ${colour}` }, caption, this.screen);
    new ResizeObserver(() => this.fit()).observe(this.screen);
  }

  show(snapshot: Snapshot | undefined): Promise<void> {
    const wanted = JSON.stringify(snapshot ?? null);
    if (wanted === this.wanted) return this.showing;
    this.wanted = wanted;
    return (this.showing = this.build(snapshot));
  }

  markTarget(target: Target | undefined, withPoint: boolean): void {
    for (const shown of this.documents) {
      const own = target?.document === shown.key ? target : undefined;
      const elements = own?.nodes.flatMap(
        (id) => (shown.mirror.getNode(id) as Element | null) ?? [],
      );
      highlight(shown, 'target', elements ?? [], withPoint ? own?.point : undefined);
    }
  }

  /** Marks the matches in the page and its frames, and says what they are. */
  search(steps: LocatorStep[] | undefined): { count: number; lines: string[] } {
    for (const shown of this.documents) highlight(shown, 'match', []);
    const findings = this.documents.map((shown, index) => {
      const { matches, lines } = steps
        ? selectorsIn(shown.window).search(steps)
        : { matches: [], lines: [] };
      highlight(shown, 'match', matches);
      return {
        count: matches.length,
        lines: lines.map((line) => (index > 0 && matches[0] ? `${line}   (in a frame)` : line)),
      };
    });
    const count = findings.reduce((sum, finding) => sum + finding.count, 0);
    const telling =
      count > 0 ? findings.filter((finding) => finding.count > 0) : findings.slice(0, 1);
    return { count, lines: telling.flatMap(({ lines }) => lines) };
  }

  private async build(snapshot: Snapshot | undefined): Promise<void> {
    const build = ++this.builds;
    this.address.textContent = this.address.title = snapshot?.url.slice(0, 300) ?? '';
    if (!snapshot) {
      this.documents = [];
      return this.screen.replaceChildren(element('p', { class: 'soft' }, 'No page yet.'));
    }
    const { width, height, isDark } = { ...USUAL_SIZE, ...snapshot };
    // It is a picture of a page that cannot be used. The selector box tells what is in it.
    const frame = element('iframe', {
      sandbox: 'allow-same-origin',
      title: `What ${this.user} saw`,
      'aria-hidden': 'true',
      tabindex: '-1',
      class: 'building',
    });
    Object.assign(frame.style, {
      width: `${width}px`,
      height: `${height}px`,
      colorScheme: isDark ? 'dark' : 'light',
    });
    this.screen.append(frame);
    const focused = document.activeElement as HTMLElement | null;
    const documents = await showDocument(frame, snapshot, this.assets);
    // A dialog takes the focus as it opens.
    if (document.activeElement === frame) (frame.blur(), focused?.focus({ preventScroll: true }));
    if (build !== this.builds) return frame.remove();
    for (const { window } of documents) this.disable(window);
    for (const earlier of Array.from(this.screen.children)) if (earlier !== frame) earlier.remove();
    frame.classList.remove('building');
    [this.documents, this.width] = [documents, width];
    this.screen.style.aspectRatio = `${width} / ${height}`;
    this.screen.style.maxWidth = `min(${width}px, ${(70 * width) / height}vh)`;
    this.fit();
  }

  /** A snapshot can be scrolled, and no more. It takes no focus, so the keys stay the report's. */
  private disable(window: Window): void {
    for (const type of ['click', 'auxclick', 'mousedown', 'beforeinput', 'submit'])
      window.addEventListener(type, (event) => event.preventDefault(), true);
  }

  private fit(): void {
    this.screen.style.setProperty('--scale', String(this.screen.clientWidth / this.width));
  }
}
