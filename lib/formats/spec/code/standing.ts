import type { Compilation, Define, Source } from '../compilation';
import type { FilePosition } from '../tree';
import type { User } from './users';
import type { Values } from './values';

/** A `query` line that others are under. */
export interface Area {
  parent?: Area;
  selector: string;
  /** The `$` of each window in which a command has shown that it matches. */
  provenIn: Set<string>;
}

/** What a line is under. */
export interface Standing {
  source: Source;
  values: Values;
  user: User;
  area?: Area;
  /** The `do` lines that have led here, outermost first. */
  callers: { title: string; from: FilePosition; define: Define }[];
  /** The code of each `on` line above it, and the projects that those leave. */
  conditions: string[];
  projects: string[];
}

export const startOf = (
  source: Source,
  values: Values,
  user: User,
  { surroundings }: Compilation,
): Standing => ({
  source,
  values,
  user,
  callers: [],
  conditions: [],
  projects: surroundings.env?.projects.length ? surroundings.env.projects : [''],
});
