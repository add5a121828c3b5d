/** Whether this process is open to a debugger, which may hold it for any length of time. */
export const isDebugging = (): boolean =>
  !!process.features.inspector &&
  (require('node:inspector') as typeof import('node:inspector')).url() !== undefined;
