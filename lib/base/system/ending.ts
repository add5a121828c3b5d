/** How to end a process and what it has started. */
export type Ending = 'group' | 'handle' | 'taskkill' | 'none';

export interface Ended {
  hasExited: boolean;
  /** It is Node, which on Windows puts its children in a job that ends with it, unless they are detached. */
  isNode: boolean;
}

export function endingFor(
  { hasExited, isNode }: Ended,
  platform: string = process.platform,
): Ending {
  if (platform !== 'win32') return 'group';
  // Its id is safe from reuse only until then.
  if (hasExited) return 'none';
  // taskkill would also end a worker's detached watcher, which has a Grid's slot to give back.
  return isNode ? 'handle' : 'taskkill';
}
