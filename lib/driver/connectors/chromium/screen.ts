import type { ParamsOf } from '../../protocol/bidi';
import type { Supplement } from './supplement';
import type { Targets } from './targets';

const TURN_BACK = `document.documentElement.requestFullscreen()
  .then(() => screen.orientation.lock('landscape-primary'))
  .finally(() => document.exitFullscreen())`;

/**
 * A page that locks its orientation turns the headless screen, for every user and for good. Only
 * another lock turns it back, since `Emulation.updateScreen` leaves it half turned.
 */
export function screen(targets: Targets): Supplement {
  return {
    'specford:screen.turnBack': async ({ context }: ParamsOf<'specford:screen.turnBack'>) => {
      const { screenInfos } = await targets.browser.sendCommand('Emulation.getScreenInfos');
      const tab = targets.all.find(({ id }) => id === context);
      if (screenInfos.every(({ orientation }) => orientation.angle === 0)) return {};
      await tab?.client.sendCommand('Runtime.evaluate', {
        expression: TURN_BACK,
        userGesture: true,
        awaitPromise: true,
      });
      return {};
    },
  };
}
