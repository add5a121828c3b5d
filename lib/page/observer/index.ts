// This runs first in each page, frame and worker, among the page's own scripts. It notes what they
// begin and what caused that. Which of it is waited for is decided in driver/idle.
import { ObserverEvent, observerTarget } from '../../base/observing/observer-events';
import type { WorkQuestion } from '../../bridge/work';
import { forEachHeardAnimation, observeAnimations } from './animations';
import { bare, getterOf, isFrame, listen, methodOf, parse, stringify } from './built-ins';
import { observeCalls } from './calls';
import { observeClipboardWrites } from './clipboard';
import { observeDrawing } from './drawing';
import { observeExpectedEvents } from './expected-events';
import { observeFrames } from './frames';
import { hooks, type HookRequest } from './hooks';
import { beginAction, latestSerial, notePress } from './lineage';
import { observeLocks } from './locks';
import { observeMessages } from './messages';
import { holdMessages, observeOpenStreams } from './offline';
import { openWork, type OpenWork } from './open-work';
import { report } from './report';
import { observeRequests } from './requests';
import { mayHaveEditedRules, observeRuleEdits } from './rule-edits';
import { observeScrolling } from './scrolling';
import { observeStreams } from './streams';
import { hearOfEachTimer, observeTimers } from './timers';
import { keepSources } from './wrap';

const { CustomEvent: NativeCustomEvent } = globalThis;
const target = observerTarget();
const detailOf = getterOf<unknown>(CustomEvent.prototype, 'detail');
const dispatch = methodOf<boolean>(EventTarget.prototype, 'dispatchEvent');

const tell = (type: string, detail: string): boolean =>
  dispatch(target, new NativeCustomEvent(type, bare({ detail })));

function answerQuestions(): void {
  const hear = (type: string, listener: (detail: unknown) => void): void =>
    listen(target, type, (event: Event) => listener(detailOf(event)));
  hear(ObserverEvent.report, (json) => {
    const question = bare(parse(json as string) as WorkQuestion);
    tell(ObserverEvent.answer, stringify(report(question)));
  });
  hear(ObserverEvent.act, () => {
    tell(ObserverEvent.answer, `${latestSerial()}`);
    beginAction();
  });
  let watchedAfter = Infinity;
  hear(ObserverEvent.watch, (serial) => (watchedAfter = serial ? +serial : Infinity));
  hearOfEachTimer(({ serial, delayed, afterUrl }) => {
    if (serial > watchedAfter && !afterUrl) tell(ObserverEvent.firing, `[${serial},${delayed}]`);
  });
  hear(ObserverEvent.finish, (id) => {
    const finish = (work: OpenWork): unknown => `${work.id}` === id && work.finish?.();
    openWork.forEach(finish);
    forEachHeardAnimation(finish);
  });
  hear(ObserverEvent.hasten, (json) => {
    const { id, by } = parse(json as string) as { id: number; by: number };
    openWork.forEach((work) => work.id === id && work.hasten?.(by));
  });
  hear(ObserverEvent.hold, (holds) => tell(ObserverEvent.answer, holdMessages(holds === 'true')));
  hear(ObserverEvent.rules, () => tell(ObserverEvent.answer, `${mayHaveEditedRules()}`));
  hear(ObserverEvent.hooks, (request) => ((request as HookRequest).hooks = hooks));
}

/** A frame or a popup keeps its window, and so its observer, for its first page. */
function isInstalled(): boolean {
  const request: HookRequest = bare({});
  dispatch(target, new NativeCustomEvent(ObserverEvent.hooks, bare({ detail: request })));
  return !!request.hooks;
}

/** Such a frame has no work, and Chromium would run no listener that its parent added through a proxy. */
const hasScriptsOff = (): boolean => isFrame && !!matchMedia('(scripting: none)')?.matches;

if (!hasScriptsOff() && !isInstalled()) {
  answerQuestions();
  observeTimers();
  observeFrames();
  observeRequests();
  observeMessages();
  observeOpenStreams();
  observeCalls();
  observeClipboardWrites();
  observeLocks();
  observeStreams();
  observeExpectedEvents();
  observeDrawing();
  observeScrolling();
  observeRuleEdits();
  observeAnimations();
  keepSources();
  for (const type of ['pointerdown', 'keydown']) listen(globalThis, type, notePress, true);
}
