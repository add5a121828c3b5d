import type { ParamsOf } from '../../protocol/bidi';
import type { Supplement } from './supplement';
import type { Targets } from './targets';

interface Metrics {
  width: number;
  height: number;
}

function asMobile(metrics: Metrics): object {
  const { width, height } = metrics;
  const screenOrientation =
    width > height
      ? { type: 'landscapePrimary', angle: 90 }
      : { type: 'portraitPrimary', angle: 0 };
  return { ...metrics, mobile: true, screenWidth: width, screenHeight: height, screenOrientation };
}

type Send = (method: string, params?: object) => Promise<unknown>;

interface Point {
  x: number;
  y: number;
}

/** A mouse event, a drag event or a touch event. */
type Pointing = Partial<Point> & { type: string; touchPoints?: Point[] };

const POINTS = /^Input\.dispatch(Mouse|Touch|Drag)Event$/;
/** The events that follow one of these at once are in the same place on the screen. */
const FINDS_ITS_PLACE = /^(mouseMoved|mouseWheel|touchStart)$/;

function sendingAsPhone(send: Send): Send {
  let offset = Promise.resolve({ offsetX: 0, offsetY: 0 });
  const measure = async (): typeof offset => {
    const metrics = await send('Page.getLayoutMetrics');
    return (metrics as { cssVisualViewport: Awaited<typeof offset> }).cssVisualViewport;
  };
  return async (method, params) => {
    // The mapper sets each page's metrics as a desktop's, and again at each resize.
    if (method === 'Emulation.setDeviceMetricsOverride')
      return send(method, asMobile(params as Metrics));
    if (!POINTS.test(method)) return send(method, params);
    // A phone shows only a part of a page that is too wide for it. Chromium counts from that part's corner, and the page from its own.
    const event = params as Pointing;
    if (FINDS_ITS_PLACE.test(event.type))
      offset = offset.then(measure).catch(() => ({ offsetX: 0, offsetY: 0 }));
    const { offsetX, offsetY } = await offset;
    const moved = <T extends Partial<Point>>(point: T): T =>
      point.x === undefined || point.y === undefined
        ? point
        : { ...point, x: point.x - offsetX, y: point.y - offsetY };
    return send(method, { ...moved(event), touchPoints: event.touchPoints?.map(moved) });
  };
}

/** BiDi has no mobile viewport, so the mapper's commands to such a user's pages are changed on the way. */
export function mobile(targets: Targets): Supplement {
  const mobileUsers = new Set<string | undefined>();
  targets.onNew(({ type, userContext, client }) => {
    if (type !== 'page' || !mobileUsers.has(userContext)) return;
    Object.assign(client, { sendCommand: sendingAsPhone(client.sendCommand.bind(client) as Send) });
  });
  return {
    'specford:emulation.setMobile': async ({
      userContext,
    }: ParamsOf<'specford:emulation.setMobile'>) => void mobileUsers.add(userContext),
    'browser.removeUserContext': ({ userContext }: ParamsOf<'browser.removeUserContext'>) =>
      void mobileUsers.delete(userContext),
  };
}
