import { literal } from '../../../base/text/literal';
import type { Compilation } from '../compilation';
import type { StatementOf } from '../tree';
import { Examples } from './examples';
import { objectCode, tagsCode, withFunction, type GeneratedLine } from './lines';
import { Names } from './names';
import { Script, skipElsewhere } from './script';
import type { Standing } from './standing';
import { Users } from './users';
import { Remembered } from './remembered';
import { Values } from './values';

/** The test of a scenario, or one for each row of its examples. It knows what the lines above it have remembered. */
export function scenarioLines(
  scenario: StatementOf<'scenario'>,
  outer: Standing,
  compilation: Compilation,
): GeneratedLine[] {
  const { title, body } = scenario;
  const {
    source,
    values: { fixtures, remembered: inFile },
  } = outer;
  // Scenarios that share an address could read each other's mail.
  const remembered = new Remembered(
    'memory',
    new Map(Array.from(inFile.names, ([name, { key }]) => [name, { key, isFromStart: true }])),
  );
  const values = new Values(fixtures, remembered);
  const table = body.find((one) => one.type === 'examples');
  const examples = table && new Examples(table, source, values, compilation);
  const users = new Users(new Names());
  const script = new Script(compilation, users);
  const { cleanUps, lines } = script.write(body, {
    ...outer,
    values,
    user: users.own,
    conditions: [],
  });
  const earlier = remembered.isUsed && inFile.names.size > 0 ? inFile.variable : 'feature.memory()';
  const memory =
    earlier === 'feature.memory()' && !examples
      ? earlier
      : `${earlier}.with(${examples ? 'example.values()' : ''})`;
  const from = source.placeOf(scenario);
  const test = withFunction(
    `feature.scenario(${examples ? 'example.title' : literal(title)}, ${objectCode(tagsCode(script.tags))}, `,
    [
      ...skipElsewhere(body),
      ...(remembered.isUsed ? [{ code: `const memory = ${memory};`, from }] : []),
      ...users.declarations,
      ...cleanUps,
      ...lines,
    ],
    from,
    'context, browser, $',
  );
  return examples ? examples.around(title, test) : test;
}
