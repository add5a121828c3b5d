import { buildSync } from 'esbuild';

const bundle = (contents) =>
  buildSync({
    stdin: { contents, resolveDir: __dirname, loader: 'jsx' },
    bundle: true,
    minify: true,
    write: false,
    define: { 'process.env.NODE_ENV': '"production"' },
  }).outputFiles[0].text;

const APPS = {
  React: `import React from 'react'; import { createRoot } from 'react-dom/client';
    function App() {
      const [state, setState] = React.useState({ name: 'old', day: '', level: '5', size: 'S', agree: false });
      const bind = (key) => ({ id: key, value: state[key], onChange: ({ target }) => setState({ ...state, [key]: target.value }) });
      return <><input {...bind('name')} /><input type="date" {...bind('day')} /><input type="range" {...bind('level')} />
        <select {...bind('size')}><option>S</option><option>M</option></select>
        <input id="agree" type="checkbox" checked={state.agree} onChange={({ target }) => setState({ ...state, agree: target.checked })} />
        <pre>{JSON.stringify(state)}</pre></>;
    }
    createRoot(document.querySelector('main')).render(<App />);`,
  Vue: `import { createApp } from 'vue/dist/vue.esm-bundler.js';
    createApp({
      data: () => ({ state: { name: 'old', day: '', level: '5', size: 'S', agree: false } }),
      template: \`<input id=name v-model=state.name><input id=day type=date v-model=state.day><input id=level type=range v-model=state.level>
        <select id=size v-model=state.size><option>S</option><option>M</option></select>
        <input id=agree type=checkbox v-model=state.agree><pre>{{ JSON.stringify(state) }}</pre>\`,
    }).mount('main');`,
};

feature('Controlled inputs', (context, browser, $) => {
  for (const [name, source] of Object.entries(APPS)) {
    it(`reach the state of a ${name} app`, () => {
      context.show('<main></main>');
      browser.evaluate(`() => { ${bundle(source)} }`);
      $('#name').fill('').fill('new').type('er');
      $('#day').fill('2001-02-03');
      $('#level').fill(80);
      $('#size').select('M');
      $('#agree').check();
      $('pre').should.have.text(
        '{"name":"newer","day":"2001-02-03","level":"80","size":"M","agree":true}',
      );
    });
  }
});
