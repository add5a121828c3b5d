import { readFileSync } from 'node:fs';

/** A plug-in for esbuild that changes a library's file as it is bundled. It fails if a change no longer applies. */
export const patched = (filter, changes) => ({
  name: 'patched',
  setup: ({ onLoad }) =>
    onLoad({ filter }, ({ path }) => ({
      contents: changes.reduce(
        (code, [before, after]) => {
          const changed = code.replace(before, after);
          if (changed === code) throw new Error(`${path} no longer has ${before}`);
          return changed;
        },
        readFileSync(path, 'utf8'),
      ),
    })),
});
