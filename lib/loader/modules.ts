import { createRequire } from 'node:module';
import { dirname, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readText } from '../base/files/read-text';
import { compileScript } from './compile';
import { isForBundler, SCRIPT_EXTENSIONS } from './extensions';
import { readJson } from './json';
import { loader, type UserModule } from './node-internals';
import { runsAsEsModule } from './module-kind';
import { resolveImport, type Side } from './resolve-import';
import { forgetProjectSettings, projectSettingsFor } from './tsconfig';

/** Thrown through a module's imports when one of them has a top-level await to finish first. */
class StillEvaluating extends Error {
  constructor(readonly file: string) {
    super(`${file} uses a top-level await, so it can be imported only at the top of a file.`);
  }
}

/** The error to give in place of one that comes of reading a picture or a stylesheet as a script. */
function needsBundler(
  request: string,
  parent: UserModule | undefined,
  error: unknown,
): Error | undefined {
  if (!isForBundler(request)) return undefined;
  try {
    // `./logo.svg` may also be short for a script, logo.svg.ts.
    if (!isForBundler(loader._resolveFilename(request, parent))) return undefined;
  } catch {
    if (!request.includes('?')) throw error;
  }
  return new Error(
    `"${request}" can be imported only through the app's bundler. Import what the test needs from a module that does not use it.`,
  );
}

/** As in Node, so that a test and the packages that it uses get the same copy of another. */
function sideFor(request: string, parent: UserModule): Side {
  if (request.startsWith('.') || !parent.imported?.includes(request)) return 'require';
  parent.isEsModule ??= runsAsEsModule(parent.filename);
  return parent.isEsModule ? 'import' : 'require';
}

export interface ModuleOptions {
  /** Packages that every file gets from Specford itself, by name. */
  provided: Record<string, () => unknown>;
  /** Told of each package that a user's file imports. */
  onPackage(name: string, exports: unknown): void;
}

/** Loads a suite's own files, in any language, and knows which needs which. */
export class Modules {
  /** The files whose top-level code is running, outermost first. */
  readonly evaluating: string[] = [];
  /** What each file has imported or read. */
  readonly dependencies = new Map<string, Set<string>>();
  /** Files that were asked for by name, and so are the user's wherever they lie. */
  private readonly entries = new Set<string>();
  private readonly awaitedPackages = new Map<string, unknown>();

  constructor(private readonly options: ModuleOptions) {
    const { _resolveFilename: resolveAsNode, _load: loadAsNode, _extensions: extensions } = loader;
    const asNode = { ...extensions };
    for (const extension of [...SCRIPT_EXTENSIONS, '.tsx', '.json']) {
      extensions[extension] = (module, file) => {
        const isNative = /\.([cm]?js|json)$/.test(file) && !this.isUsers(file);
        if (isNative) return (asNode[extension] ?? asNode['.js'])?.(module, file);
        this.noteDependency(file);
        if (extension === '.json') module.exports = readJson(file);
        else this.evaluate(module, file, compileScript(readText(file), file));
      };
    }
    loader._resolveFilename = (request, parent, ...rest) => {
      const resolve = (candidate: string): string =>
        resolveAsNode.call(loader, candidate, parent, ...rest);
      return parent?.filename && this.isUsers(parent.filename)
        ? resolveImport(request, parent.filename, sideFor(request, parent), resolve)
        : resolve(request);
    };
    loader._load = (request, parent, ...rest) => {
      const load = (name = request): unknown => loadAsNode.call(loader, name, parent, ...rest);
      if (Object.hasOwn(options.provided, request)) return options.provided[request]?.();
      try {
        return parent?.filename && this.isUsers(parent.filename)
          ? this.importFor(parent, request, load)
          : load();
      } catch (error) {
        throw needsBundler(request, parent, error) ?? error;
      }
    };
  }

  /** Runs a file once, and waits for any top-level await in it or in what it imports. */
  async import(file: string, asEntry = true): Promise<unknown> {
    if (asEntry) this.entries.add(file);
    if (!this.isUsers(file)) {
      const namespace = (await import(pathToFileURL(file).href)) as object;
      this.awaitedPackages.set(file, { ...namespace, __esModule: true });
      return namespace;
    }
    for (;;) {
      try {
        loader._load(file, undefined);
        const module = loader._cache[file] as UserModule;
        if (module.evaluation) await this.within(file, module.evaluation);
        delete module.evaluation;
        return module.exports;
      } catch (error) {
        delete loader._cache[file];
        if (!(error instanceof StillEvaluating)) throw error;
        // Imports come first in a file, so nothing else in it has run yet.
        await this.import(error.file, false);
      }
    }
  }

  resolve(request: string, from: string): string {
    return createRequire(from).resolve(request);
  }

  /** Like `require` in the file `from`. */
  require(request: string, from: string): { file: string; exports: unknown } {
    return { file: this.resolve(request, from), exports: createRequire(from)(request) };
  }

  /** Runs code that was generated from `file`, with `self` as its `this`. */
  run(file: string, code: string, self: object = {}): void {
    const module = new (loader as unknown as new (id: string) => UserModule)(file);
    Object.assign(module, {
      filename: file,
      exports: self,
      paths: loader._nodeModulePaths(dirname(file)),
    });
    this.entries.add(file);
    this.noteDependency(file);
    this.evaluate(module, file, code);
  }

  /** Credits the tests that `define` defines to `file`. */
  defineAs(file: string, define: () => void): void {
    this.evaluating.push(file);
    try {
      define();
    } finally {
      this.evaluating.pop();
    }
  }

  exportsOf(file: string): unknown {
    return loader._cache[file]?.exports;
  }

  noteDependency(file: string, of?: string): void {
    if (!this.dependencies.has(file)) this.dependencies.set(file, new Set());
    if (!of) return;
    this.noteDependency(of);
    this.dependencies.get(of)?.add(file);
  }

  /** Forgets the user's files, so that they are read afresh. */
  reset(): void {
    for (const file of this.dependencies.keys()) delete loader._cache[file];
    for (const key of Object.keys(loader._pathCache)) delete loader._pathCache[key];
    this.dependencies.clear();
    forgetProjectSettings();
  }

  private isUsers(file: string): boolean {
    return (
      this.entries.has(file) ||
      !(file.includes(`${sep}node_modules${sep}`) || file.startsWith(__dirname + sep))
    );
  }

  private async within(file: string, evaluation: Promise<void>): Promise<void> {
    this.evaluating.push(file);
    await evaluation.finally(() => this.evaluating.pop());
  }

  private importFor(
    parent: UserModule,
    request: string,
    load: (name?: string) => unknown,
  ): unknown {
    let file: string;
    try {
      file = loader._resolveFilename(request, parent);
    } catch (error) {
      // Chai comes with Specford, whether or not the project can see it.
      if (request === 'chai') return require('chai');
      throw error;
    }
    const isFile = file.includes(sep) && !file.startsWith('node:') && /^([/\\]|\w:)/.test(file);
    if (isFile && this.isUsers(file)) this.noteDependency(file, parent.filename);
    try {
      // Node remembers what a name led to for a whole folder, whichever side was asked for.
      const isImport = isFile && sideFor(request, parent) === 'import';
      const exports = this.awaitedPackages.get(file) ?? load(isImport ? file : request);
      if (loader._cache[file]?.evaluation) throw new StillEvaluating(file);
      this.options.onPackage(request, exports);
      return exports;
    } catch (error) {
      const code = (error as NodeJS.ErrnoException | undefined)?.code;
      // Yarn's PnP finds what an ES module imports only when that is itself loaded by import().
      const isLostByYarn = !!process.versions.pnp && code === 'ERR_MODULE_NOT_FOUND';
      const isAsync = code === 'ERR_REQUIRE_ASYNC_MODULE' || (isLostByYarn && !this.isUsers(file));
      throw isAsync ? new StillEvaluating(file) : error;
    }
  }

  private evaluate(module: UserModule, file: string, code: string): void {
    const resolve = (request: string): string => {
      module.imported?.push(request);
      return loader._resolveFilename(request, module);
    };
    module.importMeta = {
      url: pathToFileURL(file).href,
      filename: file,
      dirname: dirname(file),
      resolve: (request: string) => pathToFileURL(resolve(request)).href,
    };
    module.importModule = async (nameOrUrl) => {
      const request = String(nameOrUrl);
      if (request.startsWith('data:')) return import(request);
      await Promise.resolve();
      module.imported?.push(request);
      let exports: unknown;
      try {
        exports = module.require(request);
      } catch (error) {
        if (!(error instanceof StillEvaluating)) throw error;
        exports = await this.import(resolve(request), false);
      }
      const isEsm = (exports as { __esModule?: boolean } | null)?.__esModule;
      return isEsm ? exports : { default: exports, ...(exports as object) };
    };
    const tsconfig = /\.[cm]?tsx?$/.test(file) && projectSettingsFor(file).file;
    if (tsconfig) this.noteDependency(tsconfig, file);
    this.defineAs(file, () => module._compile(code, file, 'commonjs'));
    // Whoever imports it waits for this, and hears of its failure then.
    module.evaluation?.catch(() => {});
  }
}
