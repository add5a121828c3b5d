import type { Recording, StepTrace, Target } from '../bridge/trace';
import type { Step } from './results';

export type TraceStep = Omit<Step & StepTrace, 'screenshot' | 'call'> & { target?: Target };

/** All that a replay needs of one try of one test. */
export interface Trace extends Recording {
  steps: TraceStep[];
  /** The snapshot set of the failure. */
  end?: number;
}
