import type { FrameSnapshot } from '../../../bridge/trace';

const NOTE = `<svg xmlns="http://www.w3.org/2000/svg" width="190" height="30"><rect width="190" height="30" rx="6" fill="#444"/><text x="95" y="20" text-anchor="middle" font-family="sans-serif" font-size="15" fill="#fff">Not held by the replay</text></svg>`;
const MISSING = `url("data:image/svg+xml,${encodeURIComponent(NOTE)}") center no-repeat, repeating-linear-gradient(45deg, #8883 0 8px, #8881 8px 16px)`;

/** `address` is the picture itself. */
export type ShownPicture = NonNullable<FrameSnapshot['picture']> & { address?: string };

/**
 * The style of an element whose content a snapshot cannot hold. It shows its part of the page's picture,
 * and is marked as missing where that does not reach. `place` is its corner in the window.
 */
export function standInStyle(place: string, picture: ShownPicture | undefined): string {
  const [x = 0, y = 0] = place.split(' ').map(Number);
  if (!picture?.address) return `background: ${MISSING} !important`;
  const { box, address } = picture;
  const part = `url("${address}") ${box.x - x}px ${box.y - y}px / ${box.width}px ${box.height}px no-repeat border-box`;
  return `background: ${part}, ${MISSING} !important`;
}
