import type { Position } from '../../bridge/records';
import { FrameShield } from './frame-shield';
import type { Gesture, Outcome } from './gesture';
import { swallow } from './listeners';

/** Guards a page around the frame that input is meant for. Any press that it gets has missed. */
export class OuterGesture implements Gesture {
  private readonly shield: FrameShield;

  constructor(point: Position) {
    this.shield = new FrameShield(point);
  }

  see(event: Event): boolean {
    if (/down$|up$|click$|menu$/.test(event.type) && event instanceof MouseEvent) swallow(event);
    return false;
  }

  outcome(): Outcome {
    return {};
  }

  end(): void {
    this.shield.lower();
  }
}
