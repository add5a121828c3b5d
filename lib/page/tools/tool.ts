import { unlessClosed } from '../remote-nodes';
import type { Core } from '../index';

type Method = (args: never, keepRemote: (window: Window) => number) => unknown;

const realm = globalThis as unknown as {
  specford: Core;
  specfordTools?: Record<string, (json: string) => Promise<unknown>>;
};

export const core = (): Core => realm.specford;

/**
 * Offers the driver a bundle that a page gets only when it is needed. A method can hand over the
 * windows of frames, and is told the place of each in the list that the driver gets.
 */
export function defineTool<Methods extends Record<string, Method>>(
  name: string,
  methods: Methods,
): Methods {
  (realm.specfordTools ??= {})[name] ??= async (json) => {
    const { method, args } = JSON.parse(json) as { method: string; args: never };
    const windows: Window[] = [];
    const value = await (methods[method] as Method)(args, (window) => windows.push(window) - 1);
    const answer = JSON.stringify(value ?? null);
    return windows.length > 0 ? [answer, ...windows.map(unlessClosed)] : answer;
  };
  return methods;
}
