import { expectExit, project, temporaryFolder } from '../support/project';

describe("Importing an app's modules", () => {
  it('finds paths through references, by the importing file', async () => {
    const part = (name) =>
      JSON.stringify({ compilerOptions: { paths: { '@/*': [`./${name}/*`] } }, include: [name] });
    const { results } = project({
      'tsconfig.json':
        '{ "files": [], "references": [{ "path": "./tsconfig.web.json" }, { "path": "./tsconfig.api.json" }] }',
      'tsconfig.web.json': part('web'),
      'tsconfig.api.json': part('api'),
      'web/name.ts': "export default 'web';",
      'api/name.ts': "export default 'api';",
      'api/index.ts': "export { default } from '@/name';",
      'features/a.ts':
        "import web from '@/name'; import api from '../api'; it(web + ' ' + api, () => {});",
    });
    (await results()).tests.should.eql(['✓ web api']);
  });

  it('warns of a tsconfig that extends what is not there, and keeps its own paths', async () => {
    const { results } = project({
      'tsconfig.json':
        '{ "extends": "./.gen/tsconfig.json", "compilerOptions": { "paths": { "~/*": ["./src/*"] } } }',
      'src/name.ts': "export default 'a';",
      'features/a.ts': "import name from '~/name'; it(name, () => {});",
    });
    const { tests, stderr } = await results();
    tests.should.eql(['✓ a']);
    stderr.should.match(
      /^Warning: tsconfig.json extends .\/.gen\/tsconfig.json, which is not there.*\n$/,
    );
  });

  it('names the line of a mistyped import, with the cache cold or warm', async () => {
    const { run } = project({
      'features/a.ts': "import { b } from '../lib/b';\nit(b);",
      'lib/b.ts': "type A = 1;\n\nimport { c } from './typo';\nexport const b = c;",
    });
    const env = { SPECFORD_CACHE_DIR: temporaryFolder() };
    for (const _ of ['cold', 'warm'])
      expectExit(await run('check', env), 2).stderr.should.match(
        /^lib\/b.ts:3:\d+: Error: Cannot find module '.\/typo'/,
      );
  });

  it('says what needs the bundler', async () => {
    const requests = ['../a.png', '../a.css', '../a.svg?url', '../a.vue'];
    const { run } = project({
      'a.png': Buffer.from([0x89, 0x50, 0x4e, 0x47, 0xff, 0xfe, 0xfd, 0xfc]),
      'a.css': '.a { color: red }',
      'a.svg': '<svg/>',
      'a.vue': '<template></template>',
      ...Object.fromEntries(
        requests.map((one, n) => [`features/${n}.ts`, `\nimport '${one}';\nit('t');`]),
      ),
    });
    const { stderr } = expectExit(await run('check'), 2);
    for (const [n, request] of requests.entries())
      stderr.should.contain(
        `features/${n}.ts:2:1: Error: "${request}" can be imported only through the app's bundler`,
      );
  });
});
