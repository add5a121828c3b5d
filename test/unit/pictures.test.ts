import { PNG } from 'pngjs';
import { compare } from '../../lib/driver/tools/pictures';

/** Dark above row 5 and white below it. `edge` gives the colour of each pixel in that row. */
function picture(edge, { isTurned = false } = {}) {
  const png = new PNG({ width: 40, height: 40 });
  for (let at = 0; at < 1600; at++) {
    const [across, down] = isTurned
      ? [Math.floor(at / 40), at % 40]
      : [at % 40, Math.floor(at / 40)];
    png.data.writeUInt32BE(
      (down < 5 ? 0x333333 : down > 5 ? 0xffffff : edge(across)) * 256 + 255,
      4 * at,
    );
  }
  return png;
}

describe('The pixels that differ', () => {
  const grey = () => 0x888888;
  for (const [name, [edge, count]] of Object.entries({
    'a thin line that turns red': [() => 0xff0000, 40],
    'a thin line that turns another grey': [() => 0xbbbbbb, 40],
    'a short stretch that turns red': [(at) => (at > 9 && at < 14 ? 0xff0000 : grey()), 4],
  })) {
    for (const isTurned of [false, true]) {
      it(`are ${count} for ${name}${isTurned ? ', upright' : ''}`, async () => {
        (
          await compare(picture(grey, { isTurned }), picture(edge, { isTurned }))
        ).count.should.equal(count);
      });
    }
  }

  it('are none for an edge that is smoothed a little otherwise', async () => {
    const uneven = picture((at) => (at % 8 === 4 ? 0xaaaaaa : grey()));
    (await compare(picture(grey), uneven)).count.should.equal(0);
  });
});
