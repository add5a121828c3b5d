const [CONTROL, META] = ['\uE009', '\uE03D'];

/** A call's arguments, with the key that `ControlOrMeta` stands for on the browser's system. */
export function withSystemKeys(args: object, platform: string): object {
  const own = platform.endsWith('-mac') ? META : CONTROL;
  const changed: Record<string, unknown> = { ...args };
  for (const name of ['keys', 'modifiers']) {
    const keys = changed[name];
    if (Array.isArray(keys) && keys.includes('ControlOrMeta'))
      changed[name] = [
        ...new Set(keys.map((key: string) => (key === 'ControlOrMeta' ? own : key))),
      ];
  }
  if (changed.action instanceof Object) changed.action = withSystemKeys(changed.action, platform);
  return changed;
}
