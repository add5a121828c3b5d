import { defaultPaths, findGroups } from '../runner/find-files';
import { Session } from '../runner/session';
import { toggle } from './arguments';
import { defineCommand } from './command';

export const check = defineCommand(
  'specford check [paths or globs]\n\nFinds the mistakes that can be found without a browser.',
  { typecheck: toggle('Report type errors too') },
  async ({ values, paths, signal }) => {
    const groups = findGroups(paths.length > 0 ? paths : defaultPaths());
    const files = groups.flatMap((group) => group.files);
    const session = new Session({ flags: { loadsOnly: true }, recordsSteps: false, signal });
    try {
      await session.load(groups, () => process.stderr);
      session.select({});
    } finally {
      await session.close();
    }
    if (values.typecheck) {
      (await import('../loader/typecheck.js')).typecheck([
        ...groups.flatMap(({ envFile }) => envFile ?? []),
        ...files,
      ]);
    }
    process.stdout.write(
      `No mistakes in ${files.length} ${files.length === 1 ? 'file' : 'files'}.\n`,
    );
    return 0;
  },
);
