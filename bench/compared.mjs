// The scenarios in which the tools are set against each other.
import { muiJobs, todoJobs } from './floor/jobs.mjs';
import { gitea } from './whole-apps/gitea.mjs';
import { mediaWiki } from './whole-apps/mediawiki.mjs';
import { nodeRed } from './whole-apps/node-red.mjs';

const TODO = { files: ['todo.ts', 'todo-more.ts'], tests: 20 };

const todoOn = (app, title) => ({ title, ...TODO, app, jobs: todoJobs(app, TODO.tests) });

function jobsOn(wholeApp) {
  const { title, jobs } = wholeApp;
  const tests = Object.keys(jobs).length;
  return { title: `${tests} jobs in ${title}`, files: ['jobs.ts'], tests, jobs, wholeApp };
}

export const COMPARED = {
  gitea: jobsOn(gitea),
  mediawiki: jobsOn(mediaWiki),
  'node-red': jobsOn(nodeRed),
  one: { title: 'One test, compile cache warm', files: ['one.ts'] },
  cold: { title: 'One test, compile cache cold', files: ['one.ts'], cold: true },
  'one-todo': { title: 'One TodoMVC test', files: ['todo.ts'], jobs: todoJobs('react', 1) },
  todo: todoOn('react', '20 TodoMVC tests, one worker'),
  backbone: todoOn('backbone', 'The same in Backbone'),
  angularjs: todoOn('angularjs', 'The same in AngularJS'),
  ember: todoOn('emberjs', 'The same in Ember'),
  fresh: { title: 'The same as `todo`, with `recycle: false`', ...TODO, recycle: false },
  mui: {
    title: '20 tests on a production build of MUI',
    files: ['mui.ts'],
    tests: 20,
    jobs: muiJobs(20),
  },
  'todo-j2': { title: '20 TodoMVC tests, two workers', ...TODO, workers: 2 },
  form: { title: '200 fills, clicks and assertions', files: ['form.ts'] },
  chat: { title: 'Two users, 50 chat messages', files: ['chat.ts'] },
  large: { title: 'Finding in a page of 20,000 elements', files: ['large.ts'], elements: 20_000 },
  memory: { title: 'Peak memory, TodoMVC with one worker', ...TODO, memory: true },
};
