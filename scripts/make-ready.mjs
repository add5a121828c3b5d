// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work in a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fingerprint, root } from './fingerprint.mjs';

process.chdir(root);
const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });
const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

const { dependencies, devDependencies } = readJson('package.json');
const { packages } = readJson('package-lock.json');
const isInstalled = (name) => {
  const manifest = `node_modules/${name}/package.json`;
  return (
    existsSync(manifest) && readJson(manifest).version === packages[`node_modules/${name}`].version
  );
};

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  run('npm ci --include=dev --ignore-scripts');
}
if (!existsSync('dist/fingerprint') || readFileSync('dist/fingerprint', 'utf8') !== fingerprint()) {
  run('node scripts/build.mjs --types');
}
if (process.argv.includes('--browser')) run('node bin/specford.js install');
