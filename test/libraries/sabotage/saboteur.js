const INPUT =
  `pointerdown mousedown pointerup mouseup click keydown keypress keyup beforeinput input
  change paste drop`.split(/\s+/);

/**
 * Runs in the page, and breaks the library's widget for `key`. `window.hasStruck` says whether it has.
 * Each kind but the first lets the library take the value, and then changes the library's own state.
 */
function sabotage(types, { kind, key, wanted, delay, other, neighbour }) {
  const before = window.held()[key];
  const strikes = {
    undo: () => window.put(key, before),
    alter: () => window.put(key, other),
    // With no other widget of its kind, a plain field gets the value.
    neighbour() {
      window.put(key, before);
      if (neighbour) window.put(neighbour, wanted);
      else
        document.querySelector('main').appendChild(document.createElement('input')).value = wanted;
    },
  };
  // An action may try again in another way, so the widget stays broken.
  const look = () => {
    if (JSON.stringify(window.held()[key]) !== JSON.stringify(wanted)) return;
    window.hasStruck = true;
    strikes[kind]();
  };
  // A library reads its files in its own time, and may show nothing of them.
  const lookUntilStruck = () => {
    look();
    if (!window.hasStruck) setTimeout(lookUntilStruck, delay);
  };
  const onInput = (event) => {
    if (kind !== 'swallow' && event.target.files?.length) setTimeout(lookUntilStruck, delay);
    if (kind !== 'swallow') return void setTimeout(look, delay);
    window.hasStruck = true;
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  for (const type of types) addEventListener(type, onInput, true);
  // A card is dropped only once it has slid into its place.
  if (kind !== 'swallow')
    new MutationObserver(() => setTimeout(look, delay)).observe(document, {
      subtree: true,
      childList: true,
    });
}

exports.breakWidget = (browser, plan) => browser.evaluate(sabotage, INPUT, plan);
