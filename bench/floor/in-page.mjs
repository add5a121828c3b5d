/** Runs in the page. Waits for the least that a step needs, and gives the point to press, if any. */
export function awaitStep(need, target, expected) {
  const ROLES = { button: 'button, [type=submit], [role=button]', link: 'a' };
  const textOf = (element) => (element.textContent.trim() || element.value || '').trim();

  function find() {
    if (typeof target === 'string') return [...document.querySelectorAll(target)];
    const [role, name] = target.role ? [target.role, target.name] : Object.entries(target)[0];
    return [
      ...document.querySelectorAll(target.field ? 'label' : (ROLES[role] ?? `[role=${role}]`)),
    ]
      .filter((element) => textOf(element) === name)
      .map((element) => element.control ?? element);
  }

  function pointOf(element) {
    element.scrollIntoViewIfNeeded();
    const { x, y, width, height } = element.getBoundingClientRect();
    const point = { x: x + width / 2, y: y + height / 2 };
    return element.contains(document.elementFromPoint(point.x, point.y)) && point;
  }

  let last;
  const NEEDS = {
    count: () => find().length === expected,
    text: () => find().some((element) => element.textContent.includes(expected)),
    focus() {
      const element = find().find((one) => one.checkVisibility());
      element?.focus();
      if (expected === 'all') element?.select();
      return element === document.activeElement;
    },
    point() {
      const element = find().find((one) => one.checkVisibility() && !one.disabled);
      const [before, point] = [last, element && pointOf(element)];
      last = point;
      // A press on what is still on its way would miss. One look is enough if it was there at once.
      return (before === undefined || JSON.stringify(before) === JSON.stringify(point)) && point;
    },
  };

  return new Promise((resolve) => {
    (function look() {
      const answer = document.readyState === 'complete' && NEEDS[need]();
      last ??= false;
      if (answer) resolve(answer);
      else requestAnimationFrame(look);
    })();
  });
}
