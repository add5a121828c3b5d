// The worker's entry point. Its two parts are bundled apart, so that the driver thread is already
// starting while the far larger one is parsed.
import './bridge';
import { runBundle } from '../base/code-cache';
import type { Command } from '../ipc/messages';

const { saveBytecode } = runBundle('worker-index.js');
// Not by a timer, which could fire while a test spies on the file system.
process.prependListener(
  'message',
  (command) => (command as Command).do === 'finish' && saveBytecode(),
);
