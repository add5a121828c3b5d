import type Axe from 'axe-core';
import { didYouMean } from '../../../base/text/nearest';
import type { RuleChoice } from '../../../bridge/calls';
import type { LocatorStep } from '../../../bridge/locator';
import { hasSource } from '../../dom/frame-source';
import { core, defineTool } from '../tool';

/** The driver puts axe-core in this realm, ahead of this bundle. */
declare const axe: typeof Axe;

export interface Violation {
  rule: string;
  help: string;
  elements: { html: string; place: string; fix: string }[];
}

/** What `getRules` leaves out of a rule. */
interface Rule {
  id: string;
  selector: string;
  pageLevel: boolean;
  preload?: boolean;
  reviewOnFail?: boolean;
}

const ruleNamed = (name: string): Rule | undefined =>
  (axe as unknown as { _audit: { rules: Rule[] } })._audit.rules.find(({ id }) => id === name);

function whyNotRun(name: string, isWholePage: boolean): string | undefined {
  const rule = ruleNamed(name);
  if (rule?.preload) return 'it would have to fetch the styles or the media again';
  const needsPage = rule?.pageLevel || /^html\b/.test(rule?.selector ?? '');
  return needsPage && !isWholePage ? 'it is about a whole page, and not a part of one' : undefined;
}

interface InnerFrame {
  context: Axe.SerialContextObject;
  hasSource: boolean;
}

/** The rules that are chosen, as axe-core's options, or what is wrong with the choice. */
function choose({
  only,
  except = [],
  isWholePage,
}: RuleChoice & { isWholePage: boolean }):
  { options: Axe.RunOptions } | { wrong: string; advice: string[] } {
  const rules = axe.getRules();
  const names = [...new Set(rules.flatMap(({ ruleId, tags }) => [ruleId, ...tags]))];
  const unknown = [...(only ?? []), ...except].find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const advice = [didYouMean(unknown, names).trim()].filter(Boolean);
    return { wrong: `axe-core has no rule or tag "${unknown}"`, advice };
  }
  for (const name of only ?? []) {
    const why = !except.includes(name) && whyNotRun(name, isWholePage);
    if (why) return { wrong: `the rule "${name}" cannot be run: ${why}`, advice: [] };
  }
  const isIn = (list: string[], { ruleId, tags }: Axe.RuleMetadata): boolean =>
    list.some((name) => name === ruleId || tags.includes(name));
  const isDoubtful = (rule: Axe.RuleMetadata): boolean =>
    isIn(['experimental', 'deprecated'], rule) && !only?.includes(rule.ruleId);
  const chosen = rules.filter(
    (rule) =>
      (only ? isIn(only, rule) : rule.enabled) &&
      !isDoubtful(rule) &&
      !isIn(except, rule) &&
      !ruleNamed(rule.ruleId)?.preload,
  );
  if (chosen.length === 0) return { wrong: 'that leaves no rule to check', advice: [] };
  const values = chosen.map(({ ruleId }) => ruleId);
  // With `preload` it would make requests of its own.
  return { options: { runOnly: { type: 'rule', values }, preload: false } };
}

/** Checks this document, or the matches in it, and hands over the frames that are still to check. */
async function check(
  args: { options: Axe.RunOptions; steps?: LocatorStep[]; context?: Axe.SerialContextObject },
  keepRemote: (window: Window) => number,
): Promise<{ partial: Axe.PartialResult; frames: InnerFrame[] } | null> {
  const include = args.steps?.length
    ? core().matchesOf(args.steps).filter(core().isShown)
    : undefined;
  if (include?.length === 0) return null;
  const context = (include ? { include } : (args.context ?? document)) as Axe.ElementContext;
  const frames = axe.utils.getFrameContexts(context, args.options).map((inner) => {
    const frame = axe.utils.shadowSelect(inner.frameSelector) as HTMLIFrameElement;
    // A frame that is not loaded until it is seen would pass for being empty.
    if (frame.loading === 'lazy') frame.loading = 'eager';
    keepRemote(frame.contentWindow as Window);
    return { context: inner.frameContext as Axe.SerialContextObject, hasSource: hasSource(frame) };
  });
  return { partial: await axe.runPartial(context, args.options), frames };
}

async function conclude(args: {
  options: Axe.RunOptions;
  partials: Axe.PartialResult[];
  only?: string[];
}): Promise<Violation[]> {
  const { violations, incomplete } = await axe.finishRun(args.partials, args.options);
  // Some rules never fail, and only ask for a review. One that the test has named must be able to.
  const unpassed = incomplete.filter(
    ({ id, error }) => error || (args.only?.includes(id) && ruleNamed(id)?.reviewOnFail),
  );
  const broken: Axe.IncompleteResult[] = [...violations, ...unpassed];
  return broken.map(({ id, help, nodes, error }) => ({
    rule: id,
    help: error ? `It could not be run (${error.message}). Leave it out with "except".` : help,
    elements: nodes.map(({ html, target, all, none, any }) => ({
      html,
      place: target.flat().join(' » '),
      fix: [...all, ...none, ...any][0]?.message ?? '',
    })),
  }));
}

export const tool = defineTool('accessibility', { choose, check, conclude });
