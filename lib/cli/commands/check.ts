import { countOf } from '../../base/text/count-of';
import { hasExtension } from '../../loader/extensions';
import { toggle } from '../../options/flag';
import { defineCommand } from '../command';
import { ENV_FLAGS, toTestPaths } from '../flags';
import { checkTypes } from '../run-suite';
import { withRunner } from '../with-runner';

export const check = defineCommand(
  'specford check [paths or globs]\n\nFinds the mistakes that can be found without a browser.',
  { typecheck: toggle('Report type errors too'), config: ENV_FLAGS.config },
  ({ values, paths }) =>
    withRunner(
      { tests: toTestPaths(paths, values), flags: { loadsOnly: true } },
      async (runner) => {
        const suite = await runner.load();
        const files = [...new Set(suite.plans.flatMap((plan) => plan.files))];
        // Files of defines alone have no test.
        const areDefines =
          suite.features.length === 0 &&
          files.length > 0 &&
          files.every((file) => hasExtension(file, ['.spec']));
        if (!areDefines) suite.list();
        if (values.typecheck) await checkTypes(runner, suite);
        process.stdout.write(`No mistakes in ${countOf(files.length, 'file')}.\n`);
        return 0;
      },
    ),
);
