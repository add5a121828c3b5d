// The command's entry point.
import { runBundle, WARM_UP } from '../base/code-cache';

const bundle = runBundle('cli-index.js');
setTimeout(bundle.saveBytecode, WARM_UP).unref();

export const { main } = bundle.exports as typeof import('./index');
