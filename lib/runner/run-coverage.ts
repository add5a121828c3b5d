import type { CoveredScript } from '../bridge/records';
import { ScriptCounts } from '../report/coverage/script-counts';
import { toIstanbul } from '../report/coverage/to-istanbul';
import type { Coverage } from '../report/results';
import type { Setup } from '../ipc/plan';

/** Gathers what `--coverage` counts in a run's workers. */
export class RunCoverage {
  private readonly counts = new ScriptCounts();
  /** Where the app's source may be. */
  private readonly folders: Set<string>;

  constructor(
    private readonly cwd: string,
    private readonly warn: (text: string) => void,
  ) {
    this.folders = new Set([cwd]);
  }

  beginSuite({ browser, servers }: Setup): void {
    if (!browser.coverage) {
      const where = browser.webdriver ? 'at a WebDriver endpoint' : `in ${browser.name}`;
      this.warn(`--coverage counts nothing ${where}. It needs a Chromium on this machine.`);
    }
    for (const server of servers)
      this.folders.add('static' in server ? server.static : (server.cwd ?? this.cwd));
  }

  add(scripts: CoveredScript[]): void {
    for (const script of scripts) this.counts.add(script);
  }

  sum(): Promise<Coverage> {
    return toIstanbul(
      this.counts.scripts,
      { cwd: this.cwd, folders: [...this.folders] },
      this.warn,
    );
  }
}
