import { join } from 'node:path';
import { ROOT, expectExit, freePort, start } from '../support/project';
import { useRecorder } from './person';

const option = (text) => ['[role=option]', text];

/** For each library: what a person does, the .spec lines for that, and what the library then holds. */
const FORMS = {
  mantine: {
    async do(person) {
      await person.click('.mantine-Select-root:first-of-type input:not([type=hidden])');
      await person.click(option('Grape'));
      await person.click('.mantine-MultiSelect-input');
      await person.click(option('Lime'));
      await person.click(option('Pear'));
      await person.keys('Escape');
      await person.click('.mantine-NumberInput-input');
      await person.keys('ctrl+a');
      await person.type('1234');
      await person.click('.mantine-Slider-track', { where: [0.85, 0.5] });
      await person.click('.mantine-Switch-track');
      await person.fill('.mantine-PinInput-pinInput:first-child input', '4711');
      await person.click(['button', 'Remove']);
      await person.click('[role=dialog] .mantine-Select-input');
      await person.click(option('Mango'));
      await person.click(['[role=dialog] button', 'Remove']);
    },
    lines: `select field 'Fruit' 'Grape'
      select field 'Basket' 'Apple' 'Lime' 'Pear'
      fill field 'Price' '$1,234'
      fill field 'Volume' '85'
      check field 'Alerts'
      fill field 'Code' '4711'
      click button 'Remove'
      select field 'Fruit' 'Mango' in dialog 'Sure?'
      click button 'Remove' in dialog 'Sure?'`,
    held: {
      fruit: 'Grape',
      basket: 'Apple,Lime,Pear',
      price: 1234,
      volume: 85,
      alerts: true,
      codes: ['4711'],
      reason: 'Mango',
      removed: true,
    },
  },
  'element-plus': {
    async do(person) {
      await person.click('.el-form-item:nth-child(1) .el-select');
      await person.click(option('Grape'));
      await person.sees(`!seen.find('[role=option]')`);
      await person.click('.el-form-item:nth-child(2) .el-select');
      await person.click(['.is-multiple [role=option]', 'Lime']);
      await person.click('body', { where: [0.8, 0.5] });
      await person.sees(`!seen.find('[role=option]')`);
      await person.click('.el-input-number input');
      await person.keys('ctrl+a');
      await person.type('12\t');
      await person.drag('.el-slider__button', '.el-slider__runway', [0.5, 0.5]);
      await person.click('.el-switch__core');
    },
    lines: `select field 'Fruit' 'Grape'
      select field 'Basket' 'Apple' 'Lime'
      fill field 'Price' '12'
      fill field 'Volume' '50'
      check field 'Alerts'`,
    held: { fruit: 'Grape', basket: 'Apple,Lime', price: 12, volume: 50, alerts: true },
  },
  'react-aria': {
    async do(person) {
      await person.click('.react-aria-Select button');
      await person.click(['.react-aria-Popover [role=option]', 'Grape']);
      await person.click(['[aria-label=Basket] [role=option]', 'Lime']);
      await person.fill('.react-aria-ComboBox input', '333');
      await person.placeOf(option('Room 333'));
      await person.keys('Down', 'Return');
      await person.fill('.react-aria-DateField [data-type=month]', '12242001');
      await person.click('.react-aria-Switch', { where: [0.5, 0.5] });
    },
    lines: `select field 'Fruit' 'Grape'
      select field 'Basket' 'Apple' 'Lime'
      select field 'Room' 'Room 333'
      fill field 'Born' '2001-12-24'
      check field 'Alerts'`,
    held: {
      fruit: 'Grape',
      basket: 'Apple,Lime',
      room: 'Room 333',
      born: '2001-12-24',
      alerts: true,
    },
  },
  'material-web': {
    async do(person) {
      await person.click('md-outlined-select');
      await person.sees(
        `seen.find('md-outlined-select').shadowRoot.querySelector('md-menu').shadowRoot.getAnimations().length === 0`,
      );
      await person.click(['md-select-option', 'Grape']);
      await person.sees(`!seen.find('md-select-option')`);
      await person.click('md-outlined-text-field');
      await person.keys('ctrl+a');
      await person.type('Lima');
      await person.click('md-switch');
      await person.click('#l');
    },
    lines: `select field 'Fruit' 'Grape'
      fill field 'City' 'Lima'
      check field 'Alerts'
      check field 'Large'`,
    held: { fruit: 'Grape', city: 'Lima', alerts: 'on', size: 'large' },
  },
  'react-select': {
    async do(person) {
      await person.click('main > div:nth-of-type(1)');
      await person.click(option('Grape'));
      await person.fill('main > div:nth-of-type(2)', 'Pea');
      await person.keys('Return');
      await person.click('[aria-label="Remove Apple"]');
      await person.fill('main > div:nth-of-type(3)', '333');
      await person.click(option('Room 333'));
    },
    lines: `select field 'Fruit' 'Grape'
      select field 'Basket' 'Pear'
      select field 'Room' 'Room 333'`,
    held: { fruit: 'Grape', basket: 'Pear', room: 'Room 333' },
  },
  'tom-select': {
    async do(person) {
      await person.click('#fruit + div');
      await person.click(option('Grape'));
      await person.click('#room + div');
      // It opens in a timer, which keys overtake on a busy machine.
      await person.sees(`seen.find('#room + .dropdown-active')`);
      await person.type('333');
      await person.sees(`seen.find('#room + div .active', 'Room 333')`);
      await person.keys('Return');
    },
    lines: `select field 'Fruit' 'Grape'
      select field 'Room' 'Room 333'`,
    held: { fruit: 'Grape', room: 'Room 333' },
  },
  lexical: {
    async do(person) {
      await person.click('[contenteditable]');
      await person.keys('ctrl+a');
      await person.type('One\nTwo');
    },
    lines: `fill field 'Text' 'One\\nTwo'`,
    held: { text: 'One\nTwo' },
  },
  'pangea-dnd': {
    do: (person) => person.drag(['[role=button]', 'Wash'], ['[role=button]', 'Shop']),
    lines: `drag button 'Wash' to button 'Shop'`,
    held: { todo: ['Cook', 'Shop', 'Wash'] },
  },
};
const IN_BOTH_LANGUAGES = 5;

describe('Recording a form', () => {
  const record = useRecorder();
  let server, upstream;
  before(async () => {
    const port = await freePort();
    const serve = `require('http').createServer((a, b) => require('send')(a, a.url, { root: process.argv[1] }).pipe(b)).listen(${port}, '127.0.0.1', () => console.log('ready'))`;
    server = start('node', ['-e', serve, join(ROOT, 'test/libraries/site')], { cwd: ROOT });
    await server.until(/ready/);
    upstream = `http://127.0.0.1:${port}`;
  });
  after(() => server?.child.kill());

  for (const [index, [library, form]] of Object.entries(FORMS).entries()) {
    for (const language of index < IN_BOTH_LANGUAGES ? ['spec', 'ts'] : ['spec']) {
      it(`of ${library} as .${language} leaves the library holding the same`, async () => {
        const person = await record({
          upstream,
          address: `/${library}.html`,
          out: `features/a.${language}`,
        });
        const holds = `Object.entries(${JSON.stringify(form.held)}).every(([key, value]) => JSON.stringify(held()[key]) === JSON.stringify(value))`;
        await person.sees('!!window.held');
        await form.do(person);
        await person.sees(holds);
        const written = await person.finish();
        const { folder } = person.run;
        if (language === 'spec') {
          written.should.equal(
            `visit /${library}.html:\n  ${form.lines.replace(/\n +/g, '\n  ')}\n`,
          );
          return;
        }
        const check = `wait.until(() => browser.evaluate(() => ${holds}));`;
        folder.write(
          'features/a.ts',
          written.replace(/ {2}\}\);\n\}\);\n$/, (end) => check + end),
        );
        expectExit(await folder.run(), 0);
      });
    }
  }
});
