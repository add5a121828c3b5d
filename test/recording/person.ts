import { setTimeout as delay } from 'node:timers/promises';
import { eventually, expectExit, project } from '../support/project';
import { SLOT, useScreen } from './screen';
import { watchedSite } from './watched-site';

/** From the right edge of the page. */
const BAR = { Observe: 323, Undo: 243, 'Add a user': 163, Finish: 83 };

/** Someone at one window of `specford record`, with a real mouse and keyboard. */
class Person {
  constructor(run, window, slot) {
    Object.assign(this, { run, window, slot });
  }

  /** Waits for a new window, gives it a place of its own on the screen, and finds its page there. */
  static async atNewWindow(run) {
    const window = await eventually(
      async () => (await run.windows()).find((id) => !run.known.includes(id)),
      () => `a window:\n${run.command.output}`,
    );
    const person = new Person(run, window, run.known.push(window) - 1);
    await run.x('windowmove', window, person.slot * SLOT, 0);
    await person.findPage();
    return person;
  }

  async findPage() {
    let nudge = 0;
    let last;
    await eventually(
      async () => {
        const at = [this.slot * SLOT + 360 + (nudge++ % 2), 190];
        await this.run.site.askAll('seen.mouse = undefined');
        await this.run.x('mousemove', ...at);
        // A window that moves away leaves the mouse over another's page for a moment.
        const isFree = `(name === 'slot ${this.slot}' || !name.startsWith('slot '))`;
        const answers = await this.run.site.askAll(
          `new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))).then(() => ${isFree} && seen.mouse && (name = 'slot ${this.slot}', seen.mouse))`,
        );
        const mouse = answers.find(Boolean);
        const [before, origin] = [last, mouse && [at[0] - mouse[0], at[1] - mouse[1]]];
        last = String(origin);
        return origin && before === last && (this.origin = origin);
      },
      () => `the page to see the mouse:\n${this.run.command.output}`,
      30_000,
    );
    await this.run.x('windowfocus', this.window);
  }

  /** Waits for an expression to be truthy in this person's page. */
  sees(code) {
    const asking = `name === 'slot ${this.slot}' && document.readyState === 'complete' && (${code})`;
    return eventually(
      async () => (await this.run.site.askAll(asking)).find(Boolean),
      () => `${code} after:\n${this.run.content()}`,
      15_000,
    );
  }

  /** Where an element is, once it is at rest. `target` is CSS, or that and a text. */
  async placeOf(target, [across, down] = [0.5, 0.5]) {
    const [x, y] = await this.sees(`(async (one) => {
      const before = JSON.stringify(one.getBoundingClientRect());
      for (const _ of [1, 2, 3]) await new Promise(requestAnimationFrame);
      const box = one.getBoundingClientRect();
      const isMoving = document.getAnimations().some((it) => it.playState === 'running' && it.effect.target?.contains(one));
      return !isMoving && before === JSON.stringify(box) && [box.x + box.width * ${across}, box.y + box.height * ${down}];
    })(seen.find(...${JSON.stringify([target].flat())}))`);
    return [Math.round(x + this.origin[0]), Math.round(y + this.origin[1])];
  }

  async hover(target, where) {
    await this.run.x(
      'windowfocus',
      this.window,
      'mousemove',
      ...(await this.placeOf(target, where)),
    );
  }

  async click(target, { where, button = 1, times = 1 } = {}) {
    await this.hover(target, where);
    await this.run.x('click', '--repeat', times, '--delay', 60, button);
  }

  async drag(source, destination, where) {
    const [from, to] = [await this.placeOf(source), await this.placeOf(destination, where)];
    const path = [0.05, 0.1, 0.3, 0.6, 0.9, 0.99, 1].flatMap((share) => [
      'mousemove',
      ...from.map((start, axis) => Math.round(start + (to[axis] - start) * share)),
      // A hand takes time, and a page follows it frame by frame.
      'sleep',
      0.06,
    ]);
    await this.run.x('mousemove', ...from, 'mousedown', 1, ...path, 'mouseup', 1);
  }

  async type(text) {
    // xdotool would press Linefeed, which Firefox does not take for Enter.
    for (const part of text.split(/(\n)/).filter(Boolean))
      await (part === '\n' ? this.keys('Return') : this.run.x('type', '--delay', 40, '--', part));
  }

  keys(...keys) {
    return this.run.x('key', '--delay', 60, ...keys);
  }

  async fill(target, text) {
    await this.click(target);
    await this.type(text);
  }

  async press(button) {
    const [width, height] = await this.sees(
      `document.querySelector('specford-bar') && [document.documentElement.clientWidth, innerHeight]`,
    );
    await this.run.x(
      'windowfocus',
      this.window,
      'mousemove',
      this.origin[0] + width - BAR[button],
      this.origin[1] + height - 26,
      'click',
      1,
    );
  }

  async observe(target) {
    await this.placeOf(target);
    const before = this.run.content();
    await this.press('Observe');
    await this.click(target);
    await eventually(
      () => this.run.content() !== before,
      `an observation after:\n${before}`,
      15_000,
    );
  }

  /** Waits for the file to have this in it. */
  hasWritten(text) {
    return eventually(
      () => this.run.content().includes(text),
      () => `${text} in:\n${this.run.content()}`,
      15_000,
    );
  }

  async addUser() {
    await this.press('Add a user');
    return Person.atNewWindow(this.run);
  }

  /** Waits until a dialog holds the page up. */
  isInDialog() {
    const isSilent = () =>
      Promise.race([this.run.site.askAll('1').then(() => false), delay(700, true)]);
    return eventually(isSilent, 'a dialog');
  }

  /** Answers the system's file chooser. */
  async chooseFile(path) {
    const choosers = () => this.run.windows('Open File|File Upload');
    const [chooser] = await eventually(
      async () => ((await choosers()).length > 0 ? choosers() : undefined),
      'a file chooser',
      15_000,
    );
    await this.run.x(
      'windowmove',
      chooser,
      0,
      0,
      'windowfocus',
      '--sync',
      chooser,
      'mousemove',
      '--window',
      chooser,
      300,
      20,
    );
    await this.keys('ctrl+l');
    await this.type(this.run.folder.path(path));
    // It ignores its Open key while it is still completing the name.
    await eventually(
      async () => (await this.keys('alt+o'), await delay(500), (await choosers()).length === 0),
      'the chooser to close',
      15_000,
    );
  }

  closeWindow() {
    return this.keys('ctrl+w');
  }

  async finish() {
    await this.press('Finish');
    return this.played();
  }

  /** Gives the file, which must have passed when it was played. */
  async played() {
    const { output } = await this.run.command.ended;
    this.run.command.output = `${output}\n${this.run.content()}`;
    expectExit(this.run.command, 0);
    output.should.contain(`${this.run.out} passes.`);
    return this.run.content();
  }
}

/** Gives a suite its screen, and the function that starts a recording there. */
export function useRecorder() {
  const screen = useScreen();
  const { x, windows } = screen;
  const cleanUps = [];
  afterEach(() => Promise.all(cleanUps.splice(0).map((cleanUp) => cleanUp())));

  return async ({
    pages,
    upstream,
    address = '/',
    out = 'features/a.spec',
    files = {},
    args = [],
  }) => {
    const { DISPLAY } = screen;
    const site = await watchedSite(pages, upstream);
    const folder = project({ 'env.js': `exports.config = { baseUrl: '${site.url}' };`, ...files });
    const command = folder.start(['record', address, '--out', out, ...args], { DISPLAY });
    cleanUps.push(() => (command.child.kill(), command.ended.then(site.close)));
    const content = () => (folder.has(out) ? folder.read(out) : '');
    const run = { x, windows, known: [], site, folder, command, out, content, DISPLAY };
    await command.until(/Recording to/);
    return Object.assign(await Person.atNewWindow(run), {
      atNewWindow: () => Person.atNewWindow(run),
    });
  };
}
