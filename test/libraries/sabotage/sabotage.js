const { readdirSync, readFileSync } = require('node:fs');
const { join, parse } = require('node:path');
const fc = require('fast-check');
const actionsOf = require('./actions');
const { breakWidget } = require('./saboteur');

const SEED = Number(process.env.SEED ?? 1);
const draws = fc.sample(fc.nat(), { seed: SEED, numRuns: 1000, unbiased: true });
const pick = (choices) => choices[draws.pop() % choices.length];
const pages = actionsOf(pick);

const KINDS = {
  swallow: 'swallows the input',
  undo: 'undoes it a moment later',
  neighbour: 'applies it to a neighbour',
  alter: 'changes the value slightly',
};

const manual = readFileSync(join(__dirname, '../../../docs/waiting.md'), 'utf8');
const table = manual.split('### What cannot be confirmed')[1].split('\n#')[0];
/** The verbs that have a row to themselves. A row about some of an action's uses excuses none here. */
const UNCONFIRMED = [...table.matchAll(/^\| ((?:`\w+`(?:, )?)+) +\|/gm)].flatMap(([, verbs]) =>
  verbs.match(/\w+/g),
);

/** Defines the tests of the actions with these verbs. */
module.exports = (verbs) => {
  it(`has actions for each page, among them ${verbs.join(', ')}`, () => {
    const files = readdirSync(join(__dirname, '../pages')).filter((file) => /\.jsx?$/.test(file));
    files.map((file) => parse(file).name).should.have.members(Object.keys(pages));
    Object.values(pages)
      .flat()
      .map(({ verb }) => verb)
      .should.include.members(verbs);
  });

  for (const [library, actions] of Object.entries(pages)) {
    feature(
      `Sabotage of ${library}, with the seed ${SEED}`,
      { parallel: true },
      (context, browser, $) => {
        const quick = (selector) => $(selector).waiting(1000);

        for (const { verb, act, ...plan } of actions.filter((one) => verbs.includes(one.verb))) {
          for (const [kind, words] of Object.entries(KINDS)) {
            const delay = kind === 'undo' ? pick([5, 30, 120, 400]) : 5;
            it(`${verb} of ${plan.key}, where the page ${words}`, () => {
              context.open(library);
              breakWidget(browser, { ...plan, kind, delay });
              let failure;
              try {
                act(quick);
                // A later undo fails the next action.
                $('main').whenIdle.scrollIntoView();
              } catch (error) {
                failure = error;
              }
              const hasStruck = browser.evaluate(() => window.hasStruck);
              expect(hasStruck, `the sabotage, before ${failure ?? 'the end'}`).to.equal(true);
              if (failure) failure.message.should.match(/^Could not /);
              else UNCONFIRMED.should.include(verb, `It passed, after an undo at ${delay} ms`);
            });
          }
        }
      },
    );
  }
};
