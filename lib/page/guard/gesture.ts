import { INPUT_LANDED } from '../../base/observing/input-landed';
import { done, type Answer, type RetryReason } from '../answer';
import { afterQueuedTasks } from '../dom/changes';
import { isEffectiveAlready } from './effect';
import { listenToInput } from './listeners';

/** What became of the input that the driver sent. */
export interface Outcome {
  /** The try that it is the outcome of. */
  token?: number;
  /** Why it has to be tried again. Absent when it landed. */
  miss?: RetryReason;
  /** Events that the element has had already, and must not have a second time. */
  delivered?: string[];
  /** Set when the element may have acted on the press alone. */
  reacted?: boolean;
  /** How many keys reached the element. */
  keys?: number;
  /** Set when the action is known to have taken effect, which saves asking. */
  effective?: boolean;
}

/** Watches real input on its way in, and keeps it from every element but the intended one. */
export interface Gesture {
  /** Returns true once the input has landed in full. */
  see(event: Event): boolean;
  outcome(): Outcome;
  /** Called once no more input is expected. */
  end?(): void;
}

interface Armed {
  gesture: Gesture;
  landed: Promise<void>;
  finish(): void;
}

let armed: Armed | undefined;

export function arm(gesture: Gesture): void {
  armed?.finish();
  let finish = (): void => {};
  const landed = new Promise<void>((resolve) => (finish = resolve));
  void landed.then(() => gesture.end?.());
  armed = { gesture, landed, finish };
  const token = latest?.token;
  let complete = false;
  listenToInput((event) => {
    // The last chance to answer from a page that is going.
    if (event.type === 'pagehide') finish();
    else if (event.type === 'beforeunload') {
      if (!complete && !gesture.see(event)) return;
      // An answer waits for the page's script to end, and a page on another site may be there sooner.
      if (token && !gesture.outcome().miss) console.debug(INPUT_LANDED, token);
      finish();
    } else if (!complete && gesture.see(event)) {
      complete = true;
      void afterQueuedTasks().then(finish);
    }
  });
}

/** The latest try of an action, and what its aiming armed. Either of its two calls may come first. */
let latest:
  { token: number; aimed: Promise<Armed | undefined>; resolveAim(by?: Armed): void } | undefined;

function tryNumbered(token: number): NonNullable<typeof latest> {
  if (latest?.token === token) return latest;
  latest?.resolveAim();
  let resolveAim: (by?: Armed) => void = () => {};
  const aimed = new Promise<Armed | undefined>((resolve) => (resolveAim = resolve));
  return (latest = { token, aimed, resolveAim });
}

/** Runs the aiming of one try, and tells `awaitGesture` whether there is input to wait for. */
export async function whileAiming<T>(token: number, aim: () => Promise<T>): Promise<T> {
  const [own, before] = [tryNumbered(token), armed];
  try {
    return await aim();
  } finally {
    own.resolveAim(armed === before ? undefined : armed);
  }
}

/** Answers as soon as the try's gesture has landed or is ended, and with `null` if it has none. */
export async function awaitGesture(args: {
  token: number;
  confirm: boolean;
}): Promise<Answer<Outcome | null>> {
  const current = await tryNumbered(args.token).aimed;
  if (!current) return done(null);
  await current.landed;
  if (armed === current) listenToInput(undefined);
  const outcome = { ...current.gesture.outcome(), token: args.token };
  if (outcome.miss || !args.confirm) return done(outcome);
  return done({ ...outcome, effective: isEffectiveAlready() });
}

/** Says that no more input is coming. */
export function endGesture(): Answer<null> {
  armed?.finish();
  listenToInput(undefined);
  return done(null);
}
