import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const RED = join(import.meta.dirname, '../node_modules/node-red/red.js');

const FLOWS = [
  { id: 'sheet', type: 'tab', label: 'Tides' },
  {
    ...{ id: 'gauge', type: 'inject', z: 'sheet', name: 'Gauge', x: 160, y: 80 },
    ...{ props: [{ p: 'payload' }], payload: 'high water', payloadType: 'str' },
    ...{ repeat: '', crontab: '', once: false, onceDelay: 0.1, topic: '', wires: [['log']] },
  },
  {
    ...{ id: 'log', type: 'debug', z: 'sheet', name: 'Log', x: 400, y: 80 },
    ...{ active: true, tosidebar: true, complete: 'payload', wires: [] },
  },
];

const open = [
  ['visit', '/'],
  ['see', '#red-ui-workspace-chart', 'Gauge'],
];
const deploy = [
  ['click', '#red-ui-header-button-deploy'],
  ['see', '#red-ui-notifications', 'Successfully deployed'],
];

export const nodeRed = {
  title: 'Node-RED',
  prepare({ data, port }) {
    const settings = {
      uiHost: '127.0.0.1',
      uiPort: port,
      flowFile: 'flows.json',
      telemetry: { enabled: false },
      externalModules: { palette: { allowInstall: false } },
      editorTheme: { tours: false },
    };
    writeFileSync(join(data, 'settings.js'), `module.exports = ${JSON.stringify(settings)};`);
    writeFileSync(join(data, 'flows.json'), JSON.stringify(FLOWS));
  },
  command: ({ data }) => [process.execPath, [RED, '--userDir', data]],
  jobs: {
    'reads a message': [
      ...open,
      ['click', '#red-ui-tab-debug-link-button'],
      ['click', '#gauge .red-ui-flow-node-button-button'],
      ['see', '.red-ui-debug-msg-payload', 'high water'],
    ],
    'renames a node': [
      ...open,
      ['doubleClick', '#log .red-ui-flow-node'],
      ['fill', '#node-input-name', 'Logbook'],
      ['click', { button: 'Done' }],
      ['see', '#log', 'Logbook'],
      ...deploy,
    ],
    'drags a node in': [
      ...open,
      ['dragTo', '[data-palette-type=comment]', '#red-ui-workspace-chart'],
      ['count', '.red-ui-flow-node-group', 3],
      ...deploy,
    ],
    'imports a sheet': [
      ...open,
      ['click', '#red-ui-header-button-sidemenu'],
      ['click', '#menu-item-import'],
      ['fill', '#red-ui-clipboard-dialog-import-text', '[{"id":"w","type":"tab","label":"Winds"}]'],
      ['press', '#red-ui-clipboard-dialog-import-text', 'Enter'],
      ['click', '#red-ui-clipboard-dialog-ok:enabled'],
      ['see', '#red-ui-workspace-tabs', 'Winds'],
    ],
    'searches the flows': [
      ...open,
      ['click', '#red-ui-header-button-sidemenu'],
      ['click', '#menu-item-search'],
      ['fill', '#red-ui-search .red-ui-searchBox-input', 'Gaug'],
      ['press', '#red-ui-search .red-ui-searchBox-input', 'e'],
      ['see', '#red-ui-search .red-ui-search-result', 'Gauge'],
    ],
  },
};
