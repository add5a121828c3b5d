import { Agent, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { BidiError } from '../../../protocol/bidi';
import { BrowserProcess } from '../../browser-process';

/** It connects only to loopback, so the desktop's proxy settings have no say. */
const ENVIRONMENT = { GIO_USE_PROXY_RESOLVER: 'dummy', GSETTINGS_BACKEND: 'memory' };
const CAPABILITIES = { pageLoadStrategy: 'none', unhandledPromptBehavior: 'ignore' };

/** `WebKitWebDriver`, with its one session. It sends the input, and nothing else. */
export class WebDriver {
  readonly process: BrowserProcess;
  private readonly agent = new Agent({ keepAlive: true, noDelay: true });
  private base = '';

  constructor(
    path: string,
    profile: string,
    private readonly port: number,
    browsersPort: number,
  ) {
    const args = ['--host=127.0.0.1', `--port=${port}`, `--target=127.0.0.1:${browsersPort}`];
    this.process = new BrowserProcess(path, args, profile, { headed: false, env: ENVIRONMENT });
  }

  async openSession(): Promise<object> {
    const { child } = this.process.tree;
    const isUp = (): Promise<boolean> => this.send('GET', '/status').then(Boolean, () => false);
    while (!(await isUp()) && child.pid && (child.exitCode ?? child.signalCode) === null)
      await delay(10);
    const session = await this.send<{ sessionId: string }>('POST', '/session', {
      capabilities: { alwaysMatch: CAPABILITIES },
    });
    this.base = `/session/${session.sessionId}`;
    return session;
  }

  send<T = unknown>(method: string, path: string, body?: object): Promise<T> {
    const { agent, port, base } = this;
    return new Promise((resolve, reject) => {
      const options = { host: '127.0.0.1', port, agent, method, path: base + path };
      const sent = request(options, (response) => {
        json(response).then((answer) => {
          const { value } = answer as { value: T & { error: string; message: string } };
          if (response.statusCode === 200) resolve(value);
          else reject(new BidiError(value.error, value.message || value.error));
        }, reject);
      });
      sent.on('error', reject).end(body && JSON.stringify(body));
    });
  }

  async end(): Promise<void> {
    this.agent.destroy();
    await this.process.end();
  }
}
