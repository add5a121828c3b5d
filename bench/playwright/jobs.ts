import { expect, test } from '@playwright/test';

const jobs = JSON.parse(process.env.BENCH_JOBS);

function find(page, target) {
  if (typeof target === 'string') return page.locator(target);
  if (target.field) return page.getByLabel(target.field, { exact: true });
  const [role, name] = target.role ? [target.role, target.name] : Object.entries(target)[0];
  return page.getByRole(role, { name, exact: true });
}

const STEPS = {
  visit: (page, path) => page.goto(path),
  click: (page, target) => find(page, target).click(),
  doubleClick: (page, target) => find(page, target).dblclick(),
  // A script that drags needs moves on the way.
  dragTo: (page, target, place) => find(page, target).dragTo(find(page, place), { steps: 5 }),
  fill: (page, target, text) => find(page, target).fill(text),
  press: (page, target, key) => find(page, target).press(key),
  see: (page, target, text) => expect(find(page, target).first()).toContainText(text),
  count: (page, target, count) => expect(find(page, target)).toHaveCount(count),
};

for (const [title, steps] of Object.entries(jobs)) {
  test(title, async ({ page }) => {
    for (const [verb, ...args] of steps) await STEPS[verb](page, ...args);
  });
}
