#!/bin/sh
# Starts Chromium so that each element has its computedRole and computedName.
for name in chromium-headless-shell chromium chromium-browser google-chrome; do
  command -v $name >/dev/null && exec $name --enable-blink-features=ComputedAccessibilityInfo "$@"
done
echo 'This test needs an installed Chromium.' >&2
exit 1
