import { host } from '../dsl/host';
import type { Modules } from '../loader/modules';
import type { Surroundings } from './spec/compilation';

/** What the .spec lines of a file can reach in a worker. */
export const surroundingsOf = (file: string, modules: Modules): Surroundings => ({
  loadFixture: (fixture) => modules.require(fixture, file).exports,
  onUse: (used) => modules.noteDependency(used, file),
  env: {
    helpers: host.helpers,
    projects: host.settings.projectNames,
    project: host.settings.project,
  },
});
