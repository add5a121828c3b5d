import { Bridge } from '../bridge/bridge';

/** Made as the worker starts, so that the driver thread gets ready while Mocha and Chai load. */
export const bridge = new Bridge();
