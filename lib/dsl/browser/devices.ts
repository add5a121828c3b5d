import { didYouMean } from '../../base/text/nearest';

const android = (model: string, kind = 'Mobile '): string =>
  `Mozilla/5.0 (Linux; Android 14; ${model}) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 ${kind}Safari/537.36`;
const apple = (system: string): string =>
  `Mozilla/5.0 (${system} 18_5 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.5 Mobile/15E148 Safari/604.1`;
const IPHONE = apple('iPhone; CPU iPhone OS');
const IPAD = apple('iPad; CPU OS');

/** Upright: the screen's width and height in CSS pixels, its scale, and the user agent. */
const DEVICES = {
  'Pixel 5': [393, 851, 2.75, android('Pixel 5')],
  'Pixel 7': [412, 915, 2.625, android('Pixel 7')],
  'Pixel 8': [412, 915, 2.625, android('Pixel 8')],
  'Galaxy S8': [360, 740, 3, android('SM-G950U')],
  'Galaxy S24': [360, 780, 3, android('SM-S921U')],
  'Galaxy Tab S4': [712, 1138, 2.25, android('SM-T837A', '')],
  'Galaxy Tab S9': [640, 1024, 2.5, android('SM-X710', '')],
  'iPhone SE': [375, 667, 2, IPHONE],
  'iPhone 12': [390, 844, 3, IPHONE],
  'iPhone 13': [390, 844, 3, IPHONE],
  'iPhone 14': [390, 844, 3, IPHONE],
  'iPhone 15': [393, 852, 3, IPHONE],
  'iPhone 15 Pro Max': [430, 932, 3, IPHONE],
  'iPhone 16': [393, 852, 3, IPHONE],
  iPad: [810, 1080, 2, IPAD],
  'iPad Mini': [768, 1024, 2, IPAD],
  'iPad Air': [820, 1180, 2, IPAD],
  'iPad Pro 11': [834, 1194, 2, IPAD],
} as const;

/** A phone or a tablet, upright or on its side. */
export type Device = `${keyof typeof DEVICES}${'' | ' landscape'}`;

/** @internal */
export const DEVICE_NAMES = Object.keys(DEVICES);

const upright = (name: string): string => name.replace(/ landscape$/, '');

/** @internal */
export const isDevice = (name: unknown): name is Device =>
  typeof name === 'string' && Object.hasOwn(DEVICES, upright(name));

/** @internal */
export const adviceOnDevice = (name: unknown): string =>
  `${didYouMean(String(name), DEVICE_NAMES)} The devices are ${DEVICE_NAMES.join(', ')}.`;

/** @internal The context options that a device stands for. */
export function optionsOfDevice(name: Device): object {
  const [short, long, deviceScaleFactor, userAgent] =
    DEVICES[upright(name) as keyof typeof DEVICES];
  const [width, height] = name === upright(name) ? [short, long] : [long, short];
  return { viewport: { width, height }, deviceScaleFactor, userAgent, touch: true };
}
