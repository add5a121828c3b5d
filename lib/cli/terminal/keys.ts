import { interruption } from '../interruption';
import { terminal } from './terminal';

const [CTRL_C, CTRL_Z] = ['\u0003', '\u001A'];

/** Passes on each key that is pressed, until the function that this gives is called. */
export function listenForKeys(onKey: (key: string) => void): () => void {
  const { stdin } = process;
  const setRaw = (isRaw: boolean): unknown => stdin.isTTY && stdin.setRawMode(isRaw);
  const onData = (keys: string): void => {
    if (terminal.isHeld) return;
    // An arrow key is a sequence that ends in a letter.
    for (const key of keys.startsWith('\u001B') ? '' : keys) {
      // A raw terminal sends no signals, and on Windows one sent to oneself kills at once.
      if (key === CTRL_C) interruption.begin('SIGINT');
      else if (key === CTRL_Z && process.platform !== 'win32') {
        setRaw(false);
        process.once('SIGCONT', () => setRaw(true)).kill(0, 'SIGTSTP');
      } else onKey(key.toLowerCase());
    }
  };
  stdin.on('error', () => {});
  setRaw(true);
  stdin.setEncoding('utf8').on('data', onData);
  return () => {
    stdin.off('data', onData).pause();
    setRaw(false);
  };
}
