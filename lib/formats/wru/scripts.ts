import { createRequire, isBuiltin } from 'node:module';
import { dirname, isAbsolute, resolve } from 'node:path';
import { compileFunction } from 'node:vm';
import { readText } from '../../base/files/read-text';
import { PARAMETERS, runModule } from './environment';
import type { Files } from './files';
import { namesLibrary, withoutLibrary } from './library-copy';

/** Firefox would credit our code, in a stack, to the page. */
export const AS_OURS = '\n//# sourceURL=specford-wru\n';

const REQUESTS = /\b(require|load|injectJs)\s*\(\s*(['"])([^'"\n]+)\2/g;
const NEEDS_MODULE =
  /\brequire\s*\(|\bmodule\.exports\b|\bexports\.|(?<![.\w])global\s*[.[;,)]|\bprocess\.|\bphantom\b|\bWebPage\b|__dirname|^\s*load\(/m;

function sourceOf(file: string): string {
  const text = readText(file);
  if (file.endsWith('.json')) return `module.exports = JSON.parse(${JSON.stringify(text)});`;
  const source = withoutLibrary(text.replace(/^#!/, '//'));
  // A syntax error is told with its place, before any browser starts.
  compileFunction(source, [], { filename: file });
  return source;
}

function findRequired(request: string, from: string, isInjected: boolean): string | undefined {
  if (isBuiltin(request)) return 'node';
  const ways = isInjected ? [resolve(request), resolve(dirname(from), request)] : [request];
  for (const way of ways) {
    try {
      return createRequire(from).resolve(way);
    } catch {
      // It may be asked for only under a condition that does not hold in a page.
    }
  }
  return undefined;
}

/**
 * What to run in a page for a test file. One for a browser is a script, whose variables are the page's. One for
 * Node or PhantomJS is a module, which goes with all that it requires. Each keeps its own line numbers.
 */
export function scriptsFor(main: string, files: Files): (page: string, opened: string) => string[] {
  const named = (code: string, file: string): string =>
    `${code}\n//# sourceURL=${files.addressOf(file)}`;
  const own = sourceOf(main);
  if (!NEEDS_MODULE.test(own)) return () => [named(own, main)];
  const scripts = ['__specfordWru.modules = Object.create(null);'];
  const queue = new Map([[main, false]]);
  for (const [file, isInjected] of queue) {
    const source = file === main ? own : sourceOf(file);
    const requests: Record<string, string> = {
      '': dirname(file),
      ...(isInjected && { '\0injected': 'yes' }),
    };
    for (const [, verb, , request = ''] of source.matchAll(REQUESTS)) {
      const found = namesLibrary(request) ? 'wru' : findRequired(request, file, verb !== 'require');
      if (!found || !/^(wru|node)$|\.(c?js|json)$/.test(found)) continue;
      requests[request] = found;
      if (isAbsolute(found) && !queue.has(found)) queue.set(found, verb !== 'require');
    }
    // An injected script's variables are the page's, which only the page's own eval makes them.
    const body = isInjected
      ? `(0, eval)(${JSON.stringify(named(source, file))})`
      : `(() => {${source}\n})()`;
    scripts.push(
      named(
        `__specfordWru.modules[${JSON.stringify(file)}] = [function (${PARAMETERS}) {${body}}, ${JSON.stringify(requests)}];`,
        file,
      ),
    );
  }
  return (page, opened) => [
    ...scripts,
    `__specfordWru.guarded(${String(runModule)}, window, ${JSON.stringify([main, page, opened])});${AS_OURS}`,
  ];
}
