// The driver thread's entry point.
import { runBundle, WARM_UP } from '../base/code-cache';

setTimeout(runBundle('driver-index.js').saveBytecode, WARM_UP).unref();
