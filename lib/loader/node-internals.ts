import Module from 'node:module';

export interface UserModule extends NodeJS.Module {
  _compile(code: string, file: string, format?: string): void;
  /** Set by a module with a top-level await, until it has finished. */
  evaluation?: Promise<void>;
  /** What its `import` statements name. They have been compiled to calls of `require`. */
  imported?: string[];
  /** Kept once it is known, since finding out reads a package.json. */
  isEsModule?: boolean;
  importMeta?: object;
  importModule?(request: string | URL): Promise<unknown>;
}

/** The hooks of Node's CommonJS loader, on which ts-node and its kind have long relied. */
export const loader = Module as unknown as {
  _cache: Record<string, UserModule | undefined>;
  _pathCache: Record<string, string>;
  _extensions: Record<string, (module: UserModule, file: string) => void>;
  _nodeModulePaths(folder: string): string[];
  _resolveFilename(request: string, parent: UserModule | undefined, ...rest: unknown[]): string;
  _load(request: string, parent: UserModule | undefined, ...rest: unknown[]): unknown;
};
