import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { delimiter, join } from 'node:path';

const PASSWORD = 'A-long-password-1';

const environment = ({ program, data }) => ({
  ...process.env,
  PATH: join(program, 'bin') + delimiter + process.env.PATH,
  HOME: data,
  GITEA_WORK_DIR: data,
});

const settings = (port) => `
RUN_USER = ${userInfo().username}
I_AM_BEING_UNSAFE_RUNNING_AS_ROOT = true
[security]
INSTALL_LOCK = true
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = ${port}
ROOT_URL = http://127.0.0.1:${port}/
OFFLINE_MODE = true
DISABLE_SSH = true
[database]
DB_TYPE = sqlite3
SQLITE_JOURNAL_MODE = WAL
[cron.update_checker]
ENABLED = false
`;

const signIn = [
  ['visit', '/user/login'],
  ['fill', { field: 'Username or Email Address' }, 'owner'],
  ['fill', '#password', PASSWORD],
  ['click', { button: 'Sign In' }],
  ['see', '.dashboard-repos', 'Repositories'],
];

export const gitea = {
  title: 'Gitea',
  install(program) {
    const args = ['create', '-y', '-p', program, '-c', 'conda-forge', 'gitea=1.25.5'];
    execFileSync('micromamba', args);
  },
  prepare(places) {
    mkdirSync(join(places.data, 'custom/conf'), { recursive: true });
    writeFileSync(join(places.data, 'custom/conf/app.ini'), settings(places.port));
    const run = (...args) => execFileSync('gitea', args, { env: environment(places) });
    run('migrate');
    run(
      ...['admin', 'user', 'create', '--username', 'owner', '--password', PASSWORD],
      ...['--email', 'owner@example.test', '--must-change-password=false'],
    );
  },
  command: (places) => ['gitea', ['web'], { env: environment(places) }],
  jobs: {
    'creates a repository': [
      ...signIn,
      ['visit', '/repo/create'],
      ['fill', { field: 'Repository Name' }, 'atlas'],
      ['fill', { field: 'Description' }, 'Maps of the coast'],
      ['click', '#auto-init label'],
      ['click', { button: 'Create Repository' }],
      ['see', '#readme', 'Maps of the coast'],
    ],
    'adds a label': [
      ...signIn,
      ['visit', '/owner/atlas/labels'],
      ['click', { button: 'New Label' }],
      ['fill', '#issue-label-edit-modal [name=color]', '#0055aa'],
      ['fill', '#issue-label-edit-modal [name=title]', 'tide'],
      ['click', '#issue-label-edit-modal .approve'],
      ['see', '.issue-label-list', 'tide'],
    ],
    'opens an issue with a label': [
      ...signIn,
      ['visit', '/owner/atlas/issues'],
      ['click', { link: 'New Issue' }],
      ['fill', '#issue_title', 'The harbour is missing'],
      ['fill', 'textarea[name=content]', 'It should be on **sheet 4**.'],
      ['click', '[data-tab-for=markdown-previewer]'],
      ['see', '[data-tab-panel=markdown-previewer] strong', 'sheet 4'],
      ['click', '.issue-sidebar-combo:has([name=label_ids]) .fixed-text'],
      ['click', '.issue-sidebar-combo:has([name=label_ids]) .menu .ui.label'],
      ['click', '#issue_title'],
      ['click', { button: 'Create Issue' }],
      ['see', '#issue-title-display', 'The harbour is missing'],
      ['see', '.labels-list', 'tide'],
    ],
    'comments on it and renames it': [
      ...signIn,
      ['visit', '/owner/atlas/issues/1'],
      ['fill', '#comment-form textarea', 'Drawn in today'],
      ['click', { button: 'Comment' }],
      ['see', '.timeline-item.comment:not(.first) .render-content', 'Drawn in today'],
      ['click', '#issue-title-edit-show'],
      ['fill', '#issue-title-editor input', 'The harbour is drawn'],
      ['click', '#issue-title-editor .primary'],
      ['see', '#issue-title-display', 'The harbour is drawn'],
    ],
    'searches as a visitor': [
      ['visit', '/explore/repos'],
      ['fill', '[name=q]', 'atlas'],
      ['press', '[name=q]', 'Enter'],
      ['count', '[name=q][value=atlas]', 1],
      ['click', { link: 'atlas' }],
      ['click', '[href="/owner/atlas/issues"]'],
      ['click', { link: 'The harbour is drawn' }],
      ['see', '.issue-content', 'Drawn in today'],
    ],
  },
};
