import type { Line } from './relay';
import { Session } from './session';

/** An inspected view. Its page gives way to another when a navigation changes process. */
export class InspectedView {
  /** Hears of the first page, and of each provisional one, which waits until this has settled. */
  onPage: (page: Session) => Promise<void> = async () => {};
  onCommit: (page: Session) => void = () => {};
  onPageGone: (page: Session) => void = () => {};
  private readonly pages = new Map<string, Session>();

  constructor(line: Line) {
    const view = new Session('view', line.send);
    line.onMessage = (text) => view.receive(text);
    line.onClose = () => {
      view.close();
      for (const page of this.pages.values()) page.close();
    };
    view.on('Target.targetCreated', ({ targetInfo }) => {
      const { targetId, type, isPaused } = targetInfo;
      const resume = (): void => void (isPaused && view.tell('Target.resume', { targetId }));
      if (type === 'page') {
        const page = new Session(targetId, (message) =>
          view.send('Target.sendMessageToTarget', { targetId, message }),
        );
        if (this.pages.size === 0) view.tell('Target.setPauseOnStart', { pauseOnStart: true });
        this.pages.set(targetId, page);
        this.onPage(page).then(resume, resume);
      } else resume();
    });
    view.on('Target.dispatchMessageFromTarget', ({ targetId, message }) =>
      this.pages.get(targetId)?.receive(message),
    );
    view.on('Target.didCommitProvisionalTarget', ({ newTargetId }) => {
      const page = this.pages.get(newTargetId);
      if (page) this.onCommit(page);
    });
    view.on('Target.targetDestroyed', ({ targetId }) => {
      const page = this.pages.get(targetId);
      this.pages.delete(targetId);
      page?.close();
      if (page) this.onPageGone(page);
    });
  }
}
