import { readText } from '../../base/files/read-text';
import { COFFEE_EXTENSIONS, hasExtension, SCRIPT_EXTENSIONS } from '../../loader/extensions';
import type { Dependencies, Plan, PlannedMember } from '../../ipc/plan';
import type { Described } from '../features';
import type { Member, Parameter } from '../model';
import { languageOf } from '../sections';
import { parseComment } from './comment';
import { definesIn, type WrittenDefine } from './defines';
import type { Definition } from './definition';
import { definitionsInCoffee } from './in-coffee';
import { definitionsInScript } from './in-script';
import { codeOfTests, mentions } from './uses';

type Placed = Definition & { file: string };

/** A file, and all that it imports or includes. */
function reachOf(
  file: string,
  dependencies: Dependencies,
  extensions: readonly string[] = SCRIPT_EXTENSIONS,
): string[] {
  const reach = new Set([file]);
  for (const one of reach) for (const needed of dependencies[one] ?? []) reach.add(needed);
  return [...reach].filter((one) => hasExtension(one, [...extensions]));
}

/** The run says which helpers there are. Their files say where each is written, and what about. */
class Sources {
  private readonly definitions = new Map<string, Placed[]>();

  constructor(private readonly dependencies: Dependencies) {}

  /** Where it is listed, what that stands for, and where its types are declared. */
  of({ kind, name, file }: PlannedMember): Placed[] {
    const all = reachOf(file, this.dependencies).flatMap((one) => this.in(one));
    const named = all.filter((one) => one.name === name);
    const written = named.filter(({ isDeclaration }) => !isDeclaration);
    const chain = [
      written.find(({ owner }) => owner === `${kind}s`) ??
        written.find(({ parameters }) => parameters) ??
        written[0],
    ];
    for (let last = chain[0]; last?.aliasOf; chain.push(last)) {
      const { aliasOf } = last;
      last = all.find(
        (one) =>
          one.name === aliasOf &&
          !one.isDeclaration &&
          !chain.includes(one) &&
          (one.parameters ?? !one.owner),
      );
    }
    const declared = named.find(
      ({ owner, isDeclaration }) => isDeclaration && owner === `${kind}s`,
    );
    return [...chain, declared].filter((one) => !!one);
  }

  private in(file: string): Placed[] {
    const read = hasExtension(file, COFFEE_EXTENSIONS) ? definitionsInCoffee : definitionsInScript;
    if (!this.definitions.has(file))
      this.definitions.set(
        file,
        read(file, readText(file)).map((one) => ({ ...one, file })),
      );
    return this.definitions.get(file) as Placed[];
  }
}

const withoutGaps = <T extends object>(value: T): T =>
  Object.fromEntries(Object.entries(value).filter(([, item]) => item !== undefined)) as T;

/** The parameters as the code has them, each followed by its options, with what the comment adds. */
function mergeParameters(
  inCode: Definition['parameters'] = [],
  inComment: Parameter[],
): Parameter[] {
  const own = inCode.flatMap(({ written: _, ...parameter }) => [
    { ...inComment.find(({ name }) => name === parameter.name), ...withoutGaps(parameter) },
    ...inComment.filter(({ name }) => name.startsWith(`${parameter.name}.`)),
  ]);
  return [...own, ...inComment.filter(({ name }) => !own.some((one) => one.name === name))];
}

function describe(member: PlannedMember, places: Placed[]): Omit<Member, 'address' | 'usedBy'> {
  const { kind, name } = member;
  const home = places.findLast(({ isDeclaration }) => !isDeclaration);
  const declared = places.find(({ isDeclaration }) => isDeclaration);
  // A selector's declaration is the type of its one argument.
  const typed =
    kind === 'selector'
      ? home?.parameters?.slice(0, 1).map((one) => ({ ...one, type: one.type ?? declared?.type }))
      : (declared?.parameters ?? home?.parameters);
  const names = [...(typed ?? []), ...(home?.parameters ?? [])].map((parameter) => parameter.name);
  const commented = places.find(({ comment }) => comment);
  const language = languageOf((commented ?? home ?? member).file);
  const comment = parseComment(commented?.comment ?? '', language === 'coffee', names);
  const parameters = mergeParameters(
    typed?.map((one, at) => {
      const inCode = home?.parameters?.[at];
      const isCommented = inCode && comment.parameters.some((other) => other.name === inCode.name);
      return {
        ...one,
        name: isCommented ? inCode.name : one.name,
        default: one.default ?? inCode?.default,
      };
    }),
    comment.parameters,
  );
  const type = (kind === 'helper' && (declared?.type ?? home?.type)) || comment.returns?.type;
  const list =
    typed || member.isFunction ? `(${typed?.map(({ written }) => written).join(', ') ?? '…'})` : '';
  return {
    name,
    signature:
      kind === 'selector'
        ? `$({ ${name}: ${parameters[0]?.name ?? 'value'} })`
        : `${name}${list}${type ? `: ${type}` : ''}`,
    language,
    file: (home ?? member).file,
    line: home?.line,
    ...comment,
    parameters,
    returns: type && type !== 'void' ? { ...comment.returns, type } : comment.returns,
    isPrivate: comment.isPrivate || name.startsWith('_'),
    isDocumented: !!commented,
  };
}

function describeDefine({
  name,
  file,
  line,
  parameters,
  comment,
}: WrittenDefine): Omit<Member, 'address' | 'usedBy'> {
  return {
    name,
    signature: ['do', name, ...parameters].join(' '),
    language: 'spec',
    file,
    line,
    description: comment,
    parameters: [],
    examples: [],
    notes: [],
    isPrivate: name.startsWith('_'),
    isDocumented: comment !== '',
  };
}

type Kind = PlannedMember['kind'] | 'define';

interface Found {
  kind: Kind;
  name: string;
  described: Omit<Member, 'address' | 'usedBy'>;
  /** What it runs. */
  code: string[];
  isKnownIn(file: string): boolean;
}

function membersOf(plan: Plan, sources: Sources, dependencies: Dependencies): Found[] {
  const specsOf = (file: string): string[] => reachOf(file, dependencies, ['.spec']);
  const helpers = (plan.members ?? []).map((member) => {
    const places = sources.of(member);
    return {
      ...member,
      described: describe(member, places),
      code: places.filter(({ isDeclaration }) => !isDeclaration).map(({ code }) => code),
      isKnownIn: (file: string) =>
        member.isShared ||
        member.file === file ||
        reachOf(file, dependencies).includes(member.file),
    };
  });
  const defines = [...new Set(plan.files.flatMap(specsOf))].flatMap(definesIn).map((define) => ({
    kind: 'define' as const,
    name: define.name,
    described: describeDefine(define),
    code: [define.code],
    isKnownIn: (file: string) => specsOf(file).includes(define.file),
  }));
  return [...helpers, ...defines];
}

/** The suite's own helpers, selectors and defines, in the order of their names. Each `file` is a full path. */
export function describeMembers(
  plans: Plan[],
  dependencies: Dependencies,
  features: Described[],
): Record<Kind, Member[]> {
  const sources = new Sources(dependencies);
  const code = codeOfTests(features);
  const members: Record<Kind, Member[]> = { helper: [], selector: [], define: [] };
  const anchors = new Map<string, number>();
  for (const plan of plans) {
    const all = membersOf(plan, sources, dependencies);
    for (const member of all) {
      // A test uses what the helpers that it calls use.
      const users = new Set([member]);
      for (const used of users)
        for (const other of all)
          if (other.code.some((own) => mentions(own, used))) users.add(other);
      const usedBy = features
        .filter(({ file }) => plan.files.includes(file) && member.isKnownIn(file))
        .flatMap(({ feature }) =>
          feature.tests
            .filter((test) => [...users].some((one) => mentions(code.get(test) ?? '', one)))
            .map(({ title, address }) => ({ feature: feature.title, test: title, address })),
        );
      const anchor = `${member.kind}-${member.name.replace(/[^\p{L}\p{N}_$]+/gu, '-')}`;
      const copy = anchors.set(anchor, (anchors.get(anchor) ?? 0) + 1).get(anchor);
      const address = `reference.html#${anchor}${copy === 1 ? '' : `-${copy}`}`;
      members[member.kind].push({ ...member.described, address, usedBy });
    }
  }
  for (const list of Object.values(members))
    list.sort((a, b) => a.name.localeCompare(b.name, 'en'));
  return members;
}
