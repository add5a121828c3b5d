import { displayPath } from '../../base/files/display-path';
import { readText } from '../../base/files/read-text';
import { userFrames, type SourcePlace } from '../../base/stack';
import { shorten } from '../../base/text/shorten';
import { callDriver } from '../../dsl/calls/driver';
import { insideWait } from '../../dsl/calls/enclosing-wait';
import { stepping } from '../../dsl/calls/stepping';
import type { TabHandle } from '../../dsl/calls/tab-handle';
import type { FeatureUsers } from '../../dsl/context';
import { host, type Stop } from '../../dsl/host';
import { Memory } from '../../dsl/memory';
import { SpecLines } from '../../formats/spec/spec-lines';
import { surroundingsOf } from '../../formats/surroundings';
import type { Modules } from '../../loader/modules';
import { outsideTest } from './outside-test';
import { askForLine } from './ask-for-line';
import { Interpreter, showMatches } from './interpreter';

const HELP = `step, s             Run the next step, and stop again
continue, c         Run on
source, l           Show the lines around this one
users               List the users
as bob              Act as another user; "as bob: …" does so for one line
.outline            List what is on the page, or in what a selector after it finds
quit, q             End the run
button 'Save'       Mark a selector's matches; also { button: 'Save' }, $(…) and CSS
click link 'Home'   Run a .spec line
$('h1').text        Run code, with context, browser, $ and each user by name`;

const ALIASES: Record<string, string> = {
  s: 'step',
  n: 'step',
  next: 'step',
  c: 'continue',
  l: 'source',
  list: 'source',
  q: 'quit',
  exit: 'quit',
  '?': 'help',
};
const COMMANDS = ['step', 'continue', 'source', 'users', 'quit', 'help', '.outline'];

let hasGreeted = false;

function sourceAround(place: SourcePlace | undefined, reach: number): string {
  if (!place) return 'The line is not known.';
  const first = Math.max(1, place.line - reach);
  const lines = readText(place.file)
    .trimEnd()
    .split('\n')
    .slice(first - 1, place.line + reach);
  const width = String(first + lines.length - 1).length;
  const numbered = lines.map((text, index) => {
    const number = first + index;
    return `${number === place.line ? '>' : ' '} ${String(number).padStart(width)} | ${shorten(text, 200)}`;
  });
  return [`${displayPath(place.file)}:${place.line}`, ...numbered].join('\n');
}

function converse(stop: Stop, modules: Modules, isHeaded: boolean): void {
  const tab = (stop.tab as TabHandle | undefined) ?? (stepping.latestTab as TabHandle | undefined);
  const { contexts = [], file = '' } = (tab?.user.owner ?? {}) as Partial<FeatureUsers>;
  const specLines = new SpecLines(file, surroundingsOf(file, modules), {
    remembered: Memory.latest?.names ?? [],
  });
  const interpreter = new Interpreter(contexts, specLines, tab);
  const [place] = userFrames(stop.origin.stack);
  const { locator } = stop;
  const greeting = [
    'Type step, continue, a selector, a .spec line or code. Type help for more.',
    ...(isHeaded ? [] : ['To see the page, run with --headed.']),
  ];
  let output = [
    `\n${stop.heading}`,
    outsideTest(() => sourceAround(place, 0)).output,
    // Scrolling to it would change what the step finds.
    ...(tab && locator?.steps.length
      ? [outsideTest(() => showMatches({ tab, locator }, false)).output]
      : []),
    ...(hasGreeted ? [] : greeting),
  ].join('\n');
  hasGreeted = true;
  for (;;) {
    const line = askForLine(interpreter, { output }, COMMANDS);
    const word = line.replace(/^\.(?=(step|continue|help|exit)$)/, '');
    const command = Object.hasOwn(ALIASES, word) ? ALIASES[word] : word;
    if (command === 'step' || command === 'continue')
      return void (stepping.stopsAtNextStep = command === 'step');
    if (command === 'quit' && stop.onQuit) return stop.onQuit();
    if (command === 'quit') host.askAndBlock({ about: 'quit' });
    else if (command === 'help') output = HELP;
    else if (command === 'source') output = outsideTest(() => sourceAround(place, 5)).output;
    else if (command === 'users') output = interpreter.userNames.join('\n');
    else output = line && interpreter.run(line).output;
  }
}

/** Holds the test thread at the prompt until the person goes on. */
export function promptAt(stop: Stop, modules: Modules, isHeaded: boolean): void {
  const { audit } = host;
  [stepping.isAtPrompt, host.audit] = [true, undefined];
  try {
    insideWait(undefined, () => converse(stop, modules, isHeaded));
    host.askAndBlock({ about: 'resume' });
  } finally {
    [stepping.isAtPrompt, host.audit] = [false, audit];
    callDriver('clearHighlights', {});
  }
}
