/** Where a run takes place. The runner is given one, and reads neither from its own process. */
export interface Workspace {
  /** A full path. */
  cwd: string;
  env: NodeJS.ProcessEnv;
}

export const currentWorkspace = (): Workspace => ({ cwd: process.cwd(), env: process.env });
