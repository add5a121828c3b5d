import type { User } from '../model/user';

/** Runs a function before the scripts of each of the user's next pages. It replaces one of its name. */
export async function addPreloadScript(
  user: User,
  name: string | symbol,
  functionDeclaration: string,
  { channel, sandbox }: { channel?: string; sandbox?: string } = {},
): Promise<void> {
  const { bidi } = user.browser;
  const { script } = await bidi.send('script.addPreloadScript', {
    functionDeclaration,
    sandbox,
    userContexts: [user.userContext],
    arguments: channel ? [toChannel(channel)] : [],
  });
  const earlier = user.preloadScripts.get(name);
  user.preloadScripts.set(name, script);
  if (earlier) await bidi.send('script.removePreloadScript', { script: earlier });
}

export const toChannel = (channel: string): { type: 'channel'; value: { channel: string } } => ({
  type: 'channel',
  value: { channel },
});
