import { countOf } from '../base/text/count-of';
import { defaultPaths, findGroups } from '../runner/find-files';
import { Session } from '../runner/runner';
import { toggle } from './arguments';
import { defineCommand } from './command';
import { ENV_FLAGS } from './flags';
import { checkTypes } from './run-suite';

export const check = defineCommand(
  'specford check [paths or globs]\n\nFinds the mistakes that can be found without a browser.',
  { typecheck: toggle('Report type errors too'), config: ENV_FLAGS.config },
  async ({ values, paths, signal }) => {
    const groups = findGroups(paths.length > 0 ? paths : defaultPaths(), values.config);
    const session = new Session({ flags: { loadsOnly: true }, recordsSteps: false, signal });
    try {
      await session.load(groups, () => process.stderr);
      session.select({});
    } finally {
      await session.close();
    }
    if (values.typecheck) await checkTypes(session, groups);
    const files = session.plans.flatMap((plan) => plan.files);
    process.stdout.write(`No mistakes in ${countOf(files.length, 'file')}.\n`);
    return 0;
  },
);
