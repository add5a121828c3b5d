import { readFrontMatter } from '../../lib/formats/markdown/front-matter';

describe('Front matter', () => {
  const read = (yaml) => readFrontMatter(`---\n${yaml}\n---\n# Title\n`);

  for (const [yaml, tags] of [
    ['# Owned by QA\ntags: [smoke]', ['smoke']],
    ['tags:\n  [\n    smoke,\n    "slow",\n  ]', ['smoke', 'slow']],
    ['tags: [smoke] # the quick ones', ['smoke']],
    ['last updated: today\n"tags":\n- smoke # quick\n\n- slow', ['smoke', 'slow']],
    ['tags: smoke, slow', ['smoke', 'slow']],
    ['tags: [007, no, 1.10]', ['007', 'no', '1.10']],
    ['usual: &usual [smoke]\ntags: *usual', ['smoke']],
    ['about: |\n  tags: [none]\nmore:\n  tags: [none]', []],
    ['tags:', []],
    ['title: Paying: by card\ntags: [smoke]', ['smoke']],
  ]) {
    it(`has the tags [${tags}] in ${JSON.stringify(yaml)}`, () => {
      const { text, ...rest } = read(yaml);
      rest.should.eql({ tags, diagnostics: [] });
      text.should.equal(`${'\n'.repeat(yaml.split('\n').length + 2)}# Title\n`);
    });
  }

  for (const [yaml, line, words] of [
    ['title: A\ntags: [smoke', 3, 'not valid YAML'],
    ['tags: [a]\ntags: [b]', 3, 'not valid YAML'],
    ['tags: *none', 2, 'not valid YAML'],
    ['tags: [needs review]', 2, 'without spaces'],
    ['tags: { smoke: true }', 2, 'a list of words'],
  ]) {
    it(`names line ${line} in ${JSON.stringify(yaml)}`, () => {
      const [mistake] = read(yaml).diagnostics;
      mistake.line.should.equal(line);
      mistake.message.should.contain(words);
    });
  }

  it('is not what lies between two rules', () => {
    for (const between of ['# A heading', 'Some words.', 'Note: this runs\n```spec\nvisit /:\n```'])
      read(between).text.should.contain(between);
  });
});
