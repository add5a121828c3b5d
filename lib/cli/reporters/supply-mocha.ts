import { loader } from '../../loader/node-internals';

type MochaModules = Record<string, () => unknown>;

let isSupplied = false;

/** Reporters take Mocha for granted, and Specford's is in a bundle. They get it if they can find none. */
export function supplyMocha(): void {
  if (isSupplied) return;
  isSupplied = true;
  const { _load: loadAsNode } = loader;
  loader._load = (request, parent, ...rest) => {
    if (/^mocha($|\/)/.test(request)) {
      try {
        loader._resolveFilename(request, parent);
      } catch {
        const { mochaModules } = require('mocha-modules') as { mochaModules: MochaModules };
        const own = mochaModules[request.replace(/(\/index)?\.c?js$/, '')];
        if (own) return own();
      }
    }
    return loadAsNode.call(loader, request, parent, ...rest);
  };
}
