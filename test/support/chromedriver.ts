import { freePort, requireCommands, start, temporaryFolder } from './project';

/** A real ChromeDriver on loopback. */
export async function startChromeDriver(suite) {
  const [chromedriver] = requireCommands(suite, 'chromedriver');
  const port = await freePort();
  const driver = start(chromedriver, [`--port=${port}`], { env: { TMPDIR: temporaryFolder() } });
  await driver.until(/started successfully/);
  return { url: `http://127.0.0.1:${port}`, stop: () => void driver.child.kill() };
}
