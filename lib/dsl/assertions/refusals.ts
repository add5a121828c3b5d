// A query, a browser and a condition are objects, of which Chai would find nearly any denial true.
import { isRecord } from '../../base/shape';
import { Browser } from '../browser/browser';
import { isCondition } from '../query/condition';
import { Query } from '../query/query';

type Inherited = (this: object, ...args: unknown[]) => unknown;
type Overwrite = (name: string, ...wraps: ((inherited: Inherited) => Inherited)[]) => void;

/** These only set a flag, or are not assertions. */
const NOT_JUDGING =
  `constructor assert __methods _obj to be been is and has have with that which at of same but
  does still also not deep nested own ordered any all itself`.split(/\s+/);
const COMPARISONS =
  /^(above|gt|greaterThan(OrEqual)?|least|gte|below|lt|lessThan(OrEqual)?|most|lte|within)$/;
const EQUALITIES = /^(eq|eqls?|equals?)$/;
const INCLUSIONS = /^(includes?|contains?)$/;

const isAboutPage = (value: unknown): boolean =>
  value instanceof Query || value instanceof Browser || isCondition(value);

function adviceFor(target: unknown, name: string, negated: boolean): string {
  const should = `should.${negated ? 'not.' : ''}`;
  if (isCondition(target)) {
    const state = (target as () => boolean).name.split(' ').at(-1);
    return `is.${state} is a function. Write ${should}be.${state}, or call it: is.${state}().`;
  }
  const verb = INCLUSIONS.test(name) || name === 'string' ? 'contain' : 'have';
  if (target instanceof Browser)
    return `Write browser.${should}${verb}.url(…) or ${verb}.title(…), or ${verb}.text(…) on $('body').`;
  if (/^(eqls?|members|oneOf)$/.test(name) || Array.isArray(target))
    return `Write ${should}${verb}.texts([…]) or ${verb}.text(…), or read texts or text and assert on that.`;
  if (/^(null|undefined|exists?|ok|true|false|assert)$/.test(name))
    return 'Write should.be.present or should.not.be.present.';
  if (name === 'empty') return `Write ${should}have.text(''), have.value('') or have.count(0).`;
  return `Write ${should}${verb}.text(…), ${verb}.value(…), have.count(…) or be.present.`;
}

/** Whether a plug-in's own assertion is asking, as it may to learn what kind of thing it was given. */
function isAskedByPlugin(chaiFile: string): boolean {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 40;
  const frames = new Error().stack?.split('\n').slice(1) ?? [];
  Error.stackTraceLimit = stackTraceLimit;
  const isOwn = (frame = ''): boolean => frame.includes(chaiFile) || frame.includes(__filename);
  const caller = frames.findIndex((frame) => !isOwn(frame) && !frame.includes('<anonymous>)'));
  const outer = frames.findIndex(
    (frame, at) => at > caller && isOwn(frame) && !/overwriting|proxyGetter/.test(frame),
  );
  return /\b(methodWrapper|propertyGetter|chainableMethodWrapper)\b/.test(frames[outer] ?? '');
}

/** The file that Chai's code is in, as stacks name it. */
function fileOf({ assert }: Chai.ChaiStatic): string {
  let stack = '';
  assert.doesNotThrow(() => (stack = new Error().stack ?? ''));
  return /([^\s(]+):\d+:\d+\)?$/.exec(stack.split('\n')[2] ?? '')?.[1] ?? __filename;
}

/** Whether the member is a read of the page, such as `text` or `url`. */
function isRead(target: object, path: unknown): boolean {
  const [name = ''] = typeof path === 'string' ? path.split(/[.[]/) : [];
  if (!(name in target) || name in Object.prototype) return false;
  const value: unknown = Reflect.get(target, name);
  return typeof value !== 'function' && !isAboutPage(value) && name !== 'is';
}

/**
 * Has each of Chai's own assertions refuse a query, a browser or a condition, unless it is known to
 * look at the page. Call it before anything else extends this Chai.
 */
export function refuseBlindAssertions(chai: Chai.ChaiStatic, { flag }: Chai.ChaiUtils): void {
  const { Assertion, assert } = chai;
  const chaiFile = fileOf(chai);
  /** Above 0 within one that is allowed, whose own checks are about the object. */
  let depth = 0;

  function isAllowed(assertion: object, target: object, name: string, args: unknown[]): boolean {
    const [first] = args;
    const isPlain = !flag(assertion, 'negate');
    if (/^(satisf|throw|Throw)/.test(name)) return name.startsWith('s') || isCondition(target);
    if (isCondition(target)) return isPlain && /^(an?|property)$/.test(name);
    if (/^responds?To$/.test(name)) return isPlain;
    if (INCLUSIONS.test(name))
      return (
        isRecord(first) &&
        !isAboutPage(first) &&
        Object.keys(first).every((key) => isRead(target, key))
      );
    if (name === 'property') {
      if (args.length > 1) return isRead(target, first);
      // With no value it asks only whether the member is there, which `visible` always is.
      return isPlain && ![false, 0].includes(Reflect.get(target, String(first)) as boolean);
    }
    if (target instanceof Browser)
      return (
        /^exists?$/.test(name) ||
        (/^(eq|equals?)$/.test(name) && first instanceof Browser && !flag(assertion, 'deep'))
      );
    return /^length(Of)?$/.test(name) || (COMPARISONS.test(name) && !!flag(assertion, 'doLength'));
  }

  /** What it would judge in place of the page, if anything. */
  function misjudged(assertion: object, name: string, args: unknown[]): unknown {
    const target = flag(assertion, 'object') as object;
    if (isAboutPage(target)) return isAllowed(assertion, target, name, args) ? undefined : target;
    if (!EQUALITIES.test(name) && !INCLUSIONS.test(name) && name !== 'members') return undefined;
    const holdsQuery = (side: unknown): boolean =>
      Array.isArray(side) ? side[0] instanceof Query : side instanceof Query || isCondition(side);
    const isText = (side: unknown): boolean =>
      /^(string|number|boolean)$/.test(typeof (Array.isArray(side) ? side[0] : side));
    const sides = [target, args[0]];
    return sides.some(isText) ? sides.find(holdsQuery) : undefined;
  }

  function refuse(target: unknown, name: string, negated: boolean): void {
    if (depth > 0 || isAskedByPlugin(chaiFile)) return;
    const noun = isCondition(target)
      ? 'condition'
      : target instanceof Browser
        ? 'browser'
        : 'query';
    throw new TypeError(
      `"${name}" would judge the ${noun} and not the page. ${adviceFor(target, name, negated)}`,
    );
  }

  const guarding = (name: string) => (inherited: Inherited) =>
    function (this: object, ...args: unknown[]): unknown {
      const wrong = misjudged(this, name, args);
      if (wrong) refuse(wrong, name, flag(this, 'negate') === true);
      // A function that it calls, as `satisfy` and `throw` do, is the test's own again.
      if (!isAboutPage(flag(this, 'object')) || /^(satisf|throw)/i.test(name))
        return inherited.apply(this, args);
      depth++;
      try {
        return inherited.apply(this, args);
      } finally {
        depth--;
      }
    };

  const prototype = Assertion.prototype as unknown as { assert: Inherited; __methods: object };
  const overwrite = (how: 'Method' | 'Property' | 'ChainableMethod'): Overwrite =>
    Assertion[`overwrite${how}`].bind(Assertion) as Overwrite;
  for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (NOT_JUDGING.includes(name)) continue;
    if (Object.hasOwn(prototype.__methods, name))
      overwrite('ChainableMethod')(name, guarding(name), (inherited) => inherited);
    else overwrite('get' in member ? 'Property' : 'Method')(name, guarding(name));
  }

  // These three go past Chai's assertions, straight to the verdict.
  const direct = new Map<unknown, string>([
    [assert, 'assert'],
    [Reflect.get(assert, 'equal'), 'equal'],
    [Reflect.get(assert, 'notEqual'), 'notEqual'],
  ]);
  const { assert: judge } = prototype;
  prototype.assert = function (...args) {
    const name = direct.get(flag(this, 'ssfi'));
    const [holds, , , expected, actual] = args;
    const areBrowsers = expected instanceof Browser && actual instanceof Browser;
    const wrong = name && !areBrowsers && [holds, actual, expected].find(isAboutPage);
    if (name && wrong) refuse(wrong, name, name === 'notEqual');
    return judge.apply(this, args);
  };
}
