type Callback = (...args: unknown[]) => unknown;

interface Own {
  wru: { log(text: unknown): void };
  open(address: string): void;
  /** For each file: its function, and the file that each of its `require`s stands for. */
  modules?: Record<string, [Callback, Record<string, string | undefined>]>;
}

/**
 * Runs the module `main` with what Node, Rhino and PhantomJS gave a test file. It is sent as source, so it
 * stands alone, and like `installWru` it relies on no prototype.
 */
export function runModule(main: string, pageAddress: string, opened: string): void {
  const page = window as unknown as Record<string, unknown>;
  const own = page.__specfordWru as Own;
  const { apply } = Reflect;
  const loaded = Object.create(null) as Record<string, { exports: unknown } | undefined>;
  const nothing = (): void => {};
  const args = pageAddress ? [pageAddress] : [];

  function load(file: string): unknown {
    const known = loaded[file];
    if (known) return known.exports;
    const entry = own.modules?.[file] as NonNullable<Own['modules']>[string];
    const module = (loaded[file] = { exports: {} });
    const find = (request: string): unknown => {
      const found = entry[1][request];
      const refuse = (): never => {
        throw new Error(`"${request}" is Node's own module, which cannot be used in a page.`);
      };
      // A file may ask for one that it needs only outside a page.
      if (found === 'node') return new Proxy(nothing, { get: refuse, apply: refuse });
      if (typeof found === 'string') return found === 'wru' ? own.wru : load(found);
      if (request === 'webpage') return { create: WebPage };
      if (request === 'system')
        return { args: pageAddress ? [main, pageAddress] : [main], env: {} };
      throw new Error(
        `"${request}" cannot be required in a page. It takes a file or a package for browsers, named by plain text.`,
      );
    };
    const inject = (request: string): boolean => (find(request), true);

    /** The script is in the page already, so the page that it opens is this one. */
    function WebPage(): object {
      return {
        settings: {},
        open(address: string, callback?: Callback): void {
          const isHere = address === 'about:blank' || address === pageAddress || address === opened;
          if (!isHere) return own.open(address);
          const self = this as { onLoadFinished?: Callback };
          setTimeout(() => apply(callback ?? self.onLoadFinished ?? nothing, self, ['success']));
        },
        evaluate(code: Callback): unknown {
          const rest: unknown[] = [];
          // eslint-disable-next-line prefer-rest-params
          for (let at = 1; at < arguments.length; at++) rest[at - 1] = arguments[at];
          return apply(code, page, rest);
        },
        injectJs: inject,
        render: nothing,
        close: nothing,
      };
    }

    const process = {
      env: {},
      argv: ['node', main],
      versions: {},
      platform: 'browser',
      exit: nothing,
      on: nothing,
      cwd: () => '/',
      nextTick: (callback: Callback) => queueMicrotask(callback),
      stdout: { write: (text: unknown) => own.wru.log(text) },
    };
    const phantom = { args, exit: nothing, injectJs: inject };
    const folder = entry[1][''];
    // Test files and injected scripts reach the page through `this`.
    const self = file === main || entry[1]['\0injected'] ? page : module.exports;
    apply(entry[0], self, [
      module.exports,
      find,
      module,
      file,
      folder,
      page,
      process,
      phantom,
      WebPage,
      inject,
      nothing,
    ]);
    return module.exports;
  }

  load(main);
}

/** In the order in which `runModule` passes them. */
export const PARAMETERS =
  'exports, require, module, __filename, __dirname, global, process, phantom, WebPage, load, quit';
