import { expect } from 'chai';
import fc from 'fast-check';
import { idsOf } from '../../lib/runner/last-run';
import { applySelection } from '../../lib/runner/selecting/selection';
import { plannedFeature as feature } from '../support/plans';

const display = (file) => file.replace('/app/', '');

function select(features, selection = {}, exclusives = []) {
  const warnings = [];
  const messages = { display, warn: (text) => warnings.push(text) };
  const { unitsByPlan, shard } = applySelection([{ features, exclusives }], selection, messages);
  const units = unitsByPlan[0].map((unit) =>
    unit.flatMap(({ tests }) => tests.map(({ id }) => id)),
  );
  return { units, ids: units.flat(), shard, warnings };
}

function mistakesOf(work) {
  try {
    work();
  } catch (error) {
    return error.mistakes;
  }
}

const grep = (text) => ({ grep: { text, pattern: new RegExp(text) } });

describe('A selection', () => {
  const shop = [
    feature('Cart', [
      { title: 'adds', tags: ['@smoke'], lines: [2, 1] },
      { title: 'removes', tags: ['slow'], lines: [6, 1] },
    ]),
    feature('Pay', [{ title: 'adds a card', tags: ['smoke', 'slow'] }]),
  ];

  it('is everything by default, with a unit for each file', () => {
    select(shop).units.should.eql([['Cart:adds', 'Cart:removes'], ['Pay:adds a card']]);
  });

  it("matches a pattern against the feature's title and the test's together", () => {
    select(shop, grep('Cart a')).ids.should.eql(['Cart:adds']);
  });

  it('goes by feature, by file and by id', () => {
    for (const selection of [
      { features: ['Pay'] },
      { files: new Set(['/app/Pay.js']) },
      { ids: new Set(['Pay:adds a card']) },
    ])
      select(shop, selection).ids.should.eql(['Pay:adds a card']);
  });

  it('takes a tag with or without its @, and lets a skipped tag win', () => {
    select(shop, { tags: ['smoke'] }).ids.should.eql(['Cart:adds', 'Pay:adds a card']);
    select(shop, { tags: ['@smoke'], skipTags: ['slow'] }).ids.should.eql(['Cart:adds']);
  });

  it('takes a line for the last definition at or above it', () => {
    const at = (line) => select([shop[0]], { lines: new Map([['/app/Cart.js', [line]]]) }).ids;
    [at(1), at(5), at(99)].should.eql([
      ['Cart:adds', 'Cart:removes'],
      ['Cart:adds'],
      ['Cart:removes'],
    ]);
    expect(() => at(0)).to.throw('no test or feature begins at or above Cart.js:0');
  });

  it('refuses an unknown title or tag, and only warns of an unknown tag to skip', () => {
    expect(() => select(shop, { features: ['Crat'] })).to.throw('Did you mean "Cart"?');
    expect(() => select(shop, { tags: ['smok'] })).to.throw('no test has the tag "smok"');
    select(shop, { skipTags: ['none'] }).warnings.should.eql(['no test has the tag "none".']);
  });

  it('refuses to be empty', () => {
    expect(() => select(shop, grep('xyz'))).to.throw('No tests found that match "xyz".');
    expect(() => select(shop, { ids: new Set() })).to.throw('No tests found.');
  });

  it('leaves out what .only has left out', () => {
    select([feature('A', [{ title: 'a', chosen: false }, 'b'])]).ids.should.eql(['A:b']);
  });

  it('gives each forbidden .only as a mistake with its place', () => {
    const places = [3, 9].map((line) => ({ file: '/app/Cart.js', line, column: 4 }));
    const forbid = () => select(shop, { forbidOnly: true }, places);
    mistakesOf(forbid)
      .map(({ line }) => line)
      .should.eql([3, 9]);
    expect(forbid).to.throw(
      /^Cart.js:3:4: .only is forbidden.*\n.*\nRemove it, or pass --no-forbid-only.$/,
    );
  });

  it('keeps the steps before a test, and not those after it', () => {
    const step = (title) => ({ title, kind: 'step' });
    select([feature('A', [step('open'), 'a', 'b', step('close')])], grep(' b')).ids.should.eql([
      'A:open',
      'A:b',
    ]);
  });

  it('keeps all that comes before a test in a sequential feature', () => {
    select([feature('A', ['a', 'b', 'c'], { sequential: true })], grep(' b')).ids.should.eql([
      'A:a',
      'A:b',
    ]);
  });

  it("goes up to one test, or through all of a hook's feature", () => {
    const suites = [{ id: 'Cart', title: 'Cart' }];
    select([shop[0]], { upTo: { id: 'Cart:adds', suites } }).ids.should.eql(['Cart:adds']);
    select(shop, { upTo: { id: 'Cart:+hook', suites } }).ids.should.eql([
      'Cart:adds',
      'Cart:removes',
    ]);
  });

  it('finds the tests that failed last time by their stored titles', () => {
    const ids = (name) => [...idsOf([name], shop)];
    ids({ file: '/app/Cart.js', titles: ['Cart', 'adds'] }).should.eql(['Cart:adds']);
    ids({ file: '/app/Cart.js', titles: ['Cart'] }).should.have.length(2);
    ids({ file: '/app/Pay.js', titles: ['Cart'] }).should.eql([]);
    ids({ titles: [] }).should.have.length(3);
  });
});

describe('dependsOn', () => {
  const pay = feature('Pay', ['pays'], { dependsOn: ['Cart'] });
  const [cart, help] = [feature('Cart', ['adds', 'removes']), feature('Help', ['opens'])];

  it('puts a feature after what it needs, in the same unit', () => {
    select([pay, help, cart]).units.should.eql([
      ['Cart:adds', 'Cart:removes', 'Pay:pays'],
      ['Help:opens'],
    ]);
  });

  it('brings in all of what a selected feature needs', () => {
    select([pay, help, cart], grep('pays')).ids.should.eql([
      'Cart:adds',
      'Cart:removes',
      'Pay:pays',
    ]);
  });

  it('is a mistake, with its place, where no feature has the title', () => {
    mistakesOf(() => select([pay])).should.eql([
      {
        file: '/app/Pay.js',
        line: 1,
        column: 1,
        message:
          '"Pay" depends on "Cart", but no feature has that title. Is its file among those given?',
      },
    ]);
  });

  it('names a cycle', () => {
    expect(() => select([pay, feature('Cart', ['adds'], { dependsOn: ['Pay'] })])).to.throw(
      'Pay.js:1:1: These features depend on each other in a cycle: "Pay" → "Cart" → "Pay".',
    );
  });
});

describe('Shards', () => {
  const featuresOf = (sizes) =>
    sizes.map((size, index) =>
      feature(
        `F${index}`,
        Array.from({ length: size }, (_, n) => `t${n}`),
      ),
    );

  it('have each test exactly once, and agree on the suite', () => {
    const sizes = fc.array(fc.integer({ min: 1, max: 6 }), { minLength: 1, maxLength: 8 });
    const covers = (given, count) => {
      const features = featuresOf(given);
      const shards = Array.from({ length: count }, (_, n) =>
        select(features, { shard: { index: n + 1, count } }),
      );
      shards.flatMap(({ ids }) => ids).should.have.members(select(features).ids);
      new Set(shards.map(({ shard }) => shard.suite)).size.should.equal(1);
    };
    fc.assert(fc.property(sizes, fc.integer({ min: 1, max: 5 }), covers), { seed: 1 });
  });

  it('are balanced by their numbers of tests', () => {
    const sizeOf = (index) =>
      select(featuresOf([1, 4, 1, 2]), { shard: { index, count: 2 } }).ids.length;
    [sizeOf(1), sizeOf(2)].should.eql([4, 4]);
  });
});
