import { REACTION_TIME, report, send, timeSinceLastAction } from './outbox';

interface HistoryEntry {
  index: number;
}
interface NavigateEvent extends Event {
  navigationType: string;
  userInitiated: boolean;
  destination: HistoryEntry & { url: string; sameDocument: boolean };
}
interface Navigation extends EventTarget {
  currentEntry: HistoryEntry | null;
  activation: { entry: HistoryEntry; from: HistoryEntry | null } | null;
}

const navigation = (): Navigation | undefined => (window as { navigation?: Navigation }).navigation;

/** Tells the driver how this document was come by, so that it can tell a visit from a link. */
export function reportArrival(isRestored = false): void {
  const [timing] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  const { entry, from } = navigation()?.activation ?? {};
  send({
    is: 'arrival',
    how: isRestored ? 'back_forward' : (timing?.type ?? 'navigate'),
    delta: entry && from && from.index >= 0 ? entry.index - from.index : 0,
    hasReferrer: document.referrer !== '',
  });
}

/** The address bar and Reload cause no such event. */
export function watchHistory(beforeLeaving: () => void): void {
  navigation()?.addEventListener('navigate', (event) => {
    const { navigationType, userInitiated, destination } = event as NavigateEvent;
    // Firefox does not own up to its Back button.
    const isByPerson = userInitiated || timeSinceLastAction() > REACTION_TIME;
    if (navigationType !== 'traverse' || !isByPerson)
      return send({ is: 'departure', url: destination.url });
    const delta = destination.index - (navigation()?.currentEntry?.index ?? 0);
    if (!destination.sameDocument) return;
    beforeLeaving();
    report({ method: 'traverse', args: { delta } });
  });
  window.addEventListener('pageshow', ({ persisted }) => persisted && reportArrival(true));
}
