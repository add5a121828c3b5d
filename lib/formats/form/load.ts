import { basename, dirname } from 'node:path';
import { now } from '../../base/clock';
import { displayPath } from '../../base/files/display-path';
import { FileMistakes } from '../../base/files/mistakes';
import { RunningTest } from '../../dsl/calls/running-test';
import type { Context } from '../../dsl/context';
import { feature } from '../../dsl/feature';
import { host } from '../../dsl/host';
import type { Modules } from '../../loader/modules';
import { runBuiltIn } from './built-in';
import { customModuleOf, readScenarios, type FormScenario } from './scenario';

const DEFAULT_WITHIN = 60_000;

type CustomScenario = (this: Context, scenario: FormScenario, context: Context) => unknown;

async function loadCustom(
  { type }: FormScenario,
  file: string,
  modules: Modules,
): Promise<CustomScenario | undefined> {
  if (type === undefined) return undefined;
  const module = customModuleOf(type, file);
  if (!module) {
    process.stderr.write(
      `Warning: ${displayPath(file)}: there is no module "${type}" beside it, so the built-in scenario runs.\n`,
    );
    return undefined;
  }
  modules.noteDependency(module, file);
  const exported = (await modules.import(module)) as CustomScenario | { default?: CustomScenario };
  const custom = typeof exported === 'function' ? exported : exported.default;
  if (typeof custom === 'function') return custom;
  const message = `"type" names ${displayPath(module)}, which must export a function of (scenario, context).`;
  throw new FileMistakes([{ file, message }]);
}

async function runScenario(
  given: FormScenario,
  custom: CustomScenario | undefined,
  context: Context,
  file: string,
): Promise<void> {
  const running = RunningTest.require();
  const { expectEmail, formFill } = given;
  const mark = expectEmail && (host.askAndBlock({ about: 'newMark' }) as string);
  const marked = expectEmail && {
    [expectEmail.field]:
      `${String(formFill?.[expectEmail.field])} [FormTester:${mark}]`.trimStart(),
  };
  const scenario = { ...given, formFill: { ...formFill, ...marked } };
  const sentAt = custom
    ? (await custom.call(context, scenario, context), now())
    : runBuiltIn(scenario, context, dirname(file));
  // The command waits for the mail, so that this worker can go on to the next form.
  if (mark) running.awaitedMail = { mark, sentAt, within: expectEmail?.within ?? DEFAULT_WITHIN };
}

/** Defines a feature for each scenario in a `*.form.json` file. */
export async function loadFormFile(file: string, modules: Modules): Promise<void> {
  modules.noteDependency(file);
  const scenarios = readScenarios(file, host.settings.receivesMail);
  const customs: (CustomScenario | undefined)[] = [];
  for (const scenario of scenarios)
    customs.push(scenario.active === false ? undefined : await loadCustom(scenario, file, modules));
  modules.defineAs(file, () => {
    for (const [index, scenario] of scenarios.entries()) {
      const title =
        scenario.name ??
        (scenarios.length > 1 ? scenario.url : basename(file).replace(/\.form\.json$/i, ''));
      (scenario.active === false ? feature.skip : feature)(title, (context) => {
        it(scenario.expectEmail ? 'sends its mail' : 'is accepted', () =>
          runScenario(scenario, customs[index], context, file),
        );
      });
    }
  });
}
