import { resolve } from 'node:path';
import { formatSpec } from '../formats/spec/formatting/format';
import { coloursOf } from './features/colours';
import { completionsAt } from './features/completion';
import { diagnosticsFor } from './features/diagnostics';
import { hoverAt } from './features/hover';
import { outlineOf } from './features/outline';
import { Env } from './project/env';
import { Files } from './project/files';
import { SpecFile } from './project/spec-file';

const SAMPLE = `define enter who:
  fill field 'Name' who
${`scenario 'A':
  remember unique as mark
  visit /:
    do enter 'Ann'
    click button 'Remove' in the row with mark
    after text 'Back to ' + mark exists
     3 rows exist
`.repeat(100)}`;
const AT_MARK = { line: 7, column: 44 };

/** Code runs three times slower until V8 has seen it work, which would make the first answers about a long file late. */
export function warmUp(): void {
  const files = new Files();
  for (let round = 0; round < 3; round++) {
    const file = new SpecFile(resolve('/sample.spec'), SAMPLE);
    const open = { file, files, env: new Env(file, files, undefined) };
    diagnosticsFor(open);
    completionsAt(open, AT_MARK);
    hoverAt(open, AT_MARK);
    outlineOf(file);
    coloursOf(file);
    formatSpec(SAMPLE);
  }
}
