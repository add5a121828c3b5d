import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';

const SOURCE = '/usr/share/mediawiki';
const PASSWORD = 'A-long-password-1';

const signIn = [
  ['visit', '/index.php?title=Special:UserLogin'],
  ['fill', { field: 'Username' }, 'Owner'],
  ['fill', { field: 'Password' }, PASSWORD],
  ['click', { button: 'Log in' }],
  ['see', '#pt-userpage', 'Owner'],
];

export const mediaWiki = {
  title: 'MediaWiki',
  install() {
    if (!existsSync(SOURCE))
      throw new Error('MediaWiki needs: apt-get install mediawiki php-cli php-sqlite3');
  },
  prepare({ data, port }) {
    execFileSync('php', [
      join(SOURCE, 'maintenance/install.php'),
      ...['--dbtype', 'sqlite', '--dbpath', data, '--confpath', data, '--pass', PASSWORD],
      ...['--server', `http://127.0.0.1:${port}`, '--scriptpath', '', '--skins', 'Vector'],
      ...['Atlas', 'Owner'],
    ]);
    appendFileSync(
      join(data, 'LocalSettings.php'),
      `$wgCacheDirectory = __DIR__ . '/cache';\n$wgEnableEmail = false;\n`,
    );
  },
  command: ({ data, port }) => [
    'php',
    ['-d', 'opcache.enable_cli=1', '-S', `127.0.0.1:${port}`, '-t', SOURCE],
    {
      env: {
        ...process.env,
        MW_CONFIG_FILE: join(data, 'LocalSettings.php'),
        PHP_CLI_SERVER_WORKERS: '4',
      },
    },
  ],
  jobs: {
    'writes a page': [
      ...signIn,
      ['visit', '/index.php?title=Harbour&action=edit'],
      ['fill', '#wpTextbox1', "The harbour has '''two''' piers."],
      ['click', { button: 'Show preview' }],
      ['see', '#wikiPreview b', 'two'],
      ['fill', '#wpSummary', 'First words'],
      ['click', { button: 'Save page' }],
      ['see', '.action-view .mw-parser-output', 'two piers'],
    ],
    'changes it and compares the versions': [
      ...signIn,
      ['visit', '/index.php?title=Harbour'],
      ['click', '#ca-edit a'],
      ['fill', '#wpTextbox1', "The harbour has '''three''' piers."],
      ['click', { button: 'Save changes' }],
      ['see', '.action-view .mw-parser-output', 'three piers'],
      ['click', '#ca-history a'],
      ['click', '#pagehistory li:first-child .mw-history-histlinks a'],
      ['see', '.diff-addedline', 'three'],
    ],
    'takes a suggestion as a visitor': [
      ['visit', '/index.php?title=Main_Page'],
      ['click', '#searchInput'],
      ['fill', '#searchInput', 'Har'],
      ['click', '.suggestions-result[rel="0"]'],
      ['see', '#firstHeading', 'Harbour'],
    ],
    'changes a preference': [
      ...signIn,
      ['click', '#pt-preferences a'],
      // The server draws the tabs, which do nothing until a script has taken them over.
      ['count', '.mw-prefs-tabs[data-ooui=""]', 1],
      ['click', { role: 'tab', name: 'Appearance' }],
      ['click', '#mw-input-wpthumbsize .oo-ui-dropdownWidget-handle'],
      ['click', { role: 'option', name: '150px' }],
      ['click', { button: 'Save' }],
      ['see', '.mw-notification-content', 'Your preferences have been saved'],
    ],
  },
};
