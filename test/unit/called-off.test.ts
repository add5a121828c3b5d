import { CALLED_OFF, isCalledOff } from '../../lib/driver/protocol/called-off';

describe("A request's error", () => {
  for (const text of ['net::ERR_ABORTED', 'NS_BINDING_ABORTED', CALLED_OFF])
    it(`says that it was called off: ${text}`, () => isCalledOff(text).should.be.true);

  for (const text of [
    'net::ERR_CONNECTION_ABORTED',
    'Operation was cancelled',
    'Error opening file /orders/cancel.html: No such file or directory',
  ])
    it(`is a failure, whatever words it has: ${text}`, () => isCalledOff(text).should.be.false);
});
