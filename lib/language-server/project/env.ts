import { dirname, join, sep } from 'node:path';
import { readAscii, readText } from '../../base/files/read-text';
import type { Surroundings } from '../../formats/spec/compilation';
import { fixtureFileIn, nearestFixturesFolder, UNREAD } from '../../formats/spec/fixtures';
import { DescribedHelper, type EnvFacts } from '../../formats/spec/helpers';
import type { EnvDescription } from '../../ipc/plan';
import { COFFEE_EXTENSIONS, hasExtension, SCRIPT_EXTENSIONS } from '../../loader/extensions';
import { readJson } from '../../loader/json';
import { findEnvFile, usualFolder } from '../../runner/find-files';
import type { Definition } from '../../site/reference/definition';
import { definitionsInCoffee } from '../../site/reference/in-coffee';
import { definitionsInScript } from '../../site/reference/in-script';
import { stampOf, type Files } from './files';
import type { LoadedEnv, LoadedEnvs } from './loaded-envs';
import type { SpecFile } from './spec-file';

export interface Helper {
  name: string;
  file: string;
  line: number;
  parameters: string[];
  comment: string;
}

const parsedScripts = new Map<string, { stamp: string; definitions: Definition[] }>();

/** By parsing the file, and not by running it. */
function definitionsIn(file: string): Definition[] {
  const [known, stamp] = [parsedScripts.get(file), stampOf(file)];
  if (known?.stamp === stamp) return known.definitions;
  let definitions = known?.definitions ?? [];
  try {
    const read = hasExtension(file, COFFEE_EXTENSIONS) ? definitionsInCoffee : definitionsInScript;
    definitions = read(file, readText(file));
  } catch {
    // While it is half written, what it last had is the best that there is.
  }
  parsedScripts.set(file, { stamp, definitions });
  return definitions;
}

/** Loading TypeScript's parser takes longer than an answer may, so that is done as the server starts. */
export function readEnvAhead(root: string): void {
  const file = findEnvFile(join(root, usualFolder(root)));
  if (file) definitionsIn(file);
}

export function fixtureFileOf({ path: specFile }: SpecFile, path: string): string | undefined {
  const folder = nearestFixturesFolder(dirname(specFile));
  return folder && fixtureFileIn(folder, path);
}

function toFacts({ helpers, projects }: EnvDescription): EnvFacts {
  const described = Object.entries(helpers).map(([name, arity]) => [
    name,
    arity && new DescribedHelper({ most: Infinity, ...arity }),
  ]);
  return { helpers: Object.fromEntries(described) as EnvFacts['helpers'], projects };
}

/** What a .spec file gets from the project's code: helpers, users, projects and fixtures. */
export class Env {
  readonly file: string | undefined;
  private readonly loaded: LoadedEnv | undefined;

  /** Without `loadedEnvs`, no code is run, and so less is known. */
  constructor(
    spec: SpecFile,
    private readonly files: Files,
    loadedEnvs: LoadedEnvs | undefined,
  ) {
    this.file = findEnvFile(dirname(spec.path));
    if (!loadedEnvs) return;
    const scripts = files.withUsed(spec).flatMap((file) =>
      file.all.flatMap((one) => {
        const fixture = one.type === 'require' && fixtureFileOf(file, one.path);
        return fixture && !fixture.endsWith('.json') ? fixture : [];
      }),
    );
    const root = files.roots.find((folder) => spec.path.startsWith(folder + sep));
    // The editor has vouched for its folders, and not for each file that is opened from elsewhere.
    if (root) this.loaded = loadedEnvs.get(this.file, root, scripts);
  }

  /** Whether the names of the helpers and the projects are known for sure. */
  get isKnown(): boolean {
    return !this.file || !!this.loaded?.description;
  }

  get problem(): string | undefined {
    return this.loaded?.problem;
  }

  get surroundings(): Surroundings {
    const description = this.loaded?.description;
    const none = this.file ? undefined : { helpers: {}, projects: [] };
    return {
      env: description ? toFacts(description) : none,
      unsavedText: (path) => this.files.unsaved.get(path),
      loadFixture: (path) => {
        const { data = UNREAD, error } = description?.fixtures[path] ?? {};
        if (error !== undefined) throw new Error(error);
        return path.endsWith('.json') ? undefined : data;
      },
    };
  }

  get projects(): string[] {
    return this.loaded?.description?.projects ?? this.membersOf('projects');
  }

  get users(): string[] {
    return this.loaded?.description?.users ?? this.membersOf('users');
  }

  get helperNames(): string[] {
    const helpers = this.loaded?.description?.helpers;
    return helpers
      ? Object.keys(helpers).filter((name) => helpers[name])
      : this.membersOf('helpers');
  }

  /** Whether the env file has this word anywhere. */
  mentions(word: string): boolean {
    return !!this.file && (/[^ -~]/.test(word) || readAscii(this.file).includes(word));
  }

  helper(name: string): Helper | undefined {
    if (!this.file || !this.helperNames.includes(name)) return undefined;
    const scripts = [...new Set([this.file, ...(this.loaded?.stamps.keys() ?? [])])].filter(
      (file) => hasExtension(file, SCRIPT_EXTENSIONS) && !file.includes('node_modules'),
    );
    const named = scripts.flatMap((file) =>
      definitionsIn(file).flatMap((one) => (one.name === name ? { ...one, file } : [])),
    );
    const written = named.filter(({ isDeclaration }) => !isDeclaration);
    const withCode = written.filter(({ parameters }) => parameters);
    const { file, line, parameters } = withCode.find(({ owner }) => owner === 'helpers') ??
      withCode[0] ??
      written[0] ?? { file: this.file, line: 1, parameters: [] };
    return {
      name,
      file,
      line,
      parameters: parameters?.map((parameter) => parameter.name) ?? [],
      comment: named.find(({ comment }) => comment)?.comment ?? '',
    };
  }

  /** The data of the fixture that a file calls `name`, where that can be had. */
  fixture(file: SpecFile, name: string): unknown {
    const line = file.all.findLast((one) => one.type === 'require' && one.name === name);
    const path = line?.type === 'require' && fixtureFileOf(file, line.path);
    if (!path) return undefined;
    try {
      return path.endsWith('.json')
        ? readJson(path)
        : this.loaded?.description?.fixtures[path]?.data;
    } catch {
      return undefined;
    }
  }

  private membersOf(owner: string): string[] {
    if (!this.file || !this.mentions(owner)) return [];
    const members = definitionsIn(this.file).filter((one) => one.owner === owner);
    return [...new Set(members.map(({ name }) => name))];
  }
}
