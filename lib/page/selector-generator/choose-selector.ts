import type { Finder, LocatorStep } from '../../bridge/locator';
import { isNotYet } from '../answer';
import { whileUnchanging } from '../dom/unchanging';
import { closestTo, drawnParentOf, encloses, matches } from '../dom/tree';
import { standInOf } from '../seeing/stand-in';
import { isShown, preferred, usableTest } from '../seeing/usable';
import { locate } from '../selectors/locate';
import { SearchIndex } from './search-index';
import { byRole, cssFinders, namedFinders } from './finders';
import { find, placesAround, withText } from './places';
import { ITEMS } from './clickable';

/** A page of a thousand like rows is not searched to its end for a way to tell two apart. */
const MOST_PLACES = 16;

/** A `<select>` and its widget, a group and the field in it, or a box and its arrow, answer to one name. */
function areOneControl(a: Element, b: Element): boolean {
  const drawsFor = (control: Element, part: Element): boolean =>
    encloses(standInOf(control) ?? control, part);
  const isArrowOf = (arrow: Element, box: Element): boolean =>
    matches(arrow, 'button[aria-haspopup]') &&
    matches(box, 'input') &&
    encloses(drawnParentOf(arrow) ?? arrow, box);
  return drawsFor(a, b) || drawsFor(b, a) || isArrowOf(a, b);
}

function take<T>(items: Iterable<T>, most: number): T[] {
  const taken: T[] = [];
  for (const item of items) if (taken.push(item) >= most) break;
  return taken;
}

/** Chooses selectors as a person would write them, for a page that does not change meanwhile. */
export class Chooser {
  readonly searchIndex = new SearchIndex();
  readonly isUsable = usableTest();

  /** With `onlyCss`, the last selector is CSS, as that of a frame is in a .spec file. `names` replace the element's own. */
  choose(element: Element, onlyCss = false, names?: Finder[]): LocatorStep[] {
    const { searchIndex } = this;
    const named = names ?? (onlyCss ? [] : namedFinders(element, searchIndex));
    const css = cssFinders(element);
    const unnamed = [...(onlyCss ? [] : byRole(element)), ...css];
    const places = (byCss: boolean): LocatorStep[][] =>
      searchIndex.remember(`places ${byCss}`, element, () =>
        take(placesAround(element, searchIndex, byCss), MOST_PLACES),
      );
    const alone = (finders: Finder[]): LocatorStep[][] => finders.map((finder) => [find(finder)]);
    const placed = (byCss: boolean, finders: Finder[]): LocatorStep[][] =>
      finders.flatMap((finder) => places(byCss).map((place) => [...place, find(finder)]));
    const ways = [
      () => alone(named),
      () => placed(false, named),
      () => this.inTwoPlaces(places(false), named),
      () => placed(true, named.slice(0, 1)),
      () => alone(unnamed.slice(0, -1)),
      () => (named.length > 0 ? [] : placed(false, unnamed.slice(0, 2))),
      () =>
        onlyCss || named.length > 0 ? [] : withText(element, unnamed[0] as Finder, searchIndex),
      () => alone(unnamed.slice(-1)),
      () => (named.length > 0 ? [] : placed(true, unnamed.slice(0, 2))),
    ];
    // An element of the same name that is out of reach now may be the only match when the test runs.
    // So may an element that its row shows only under the mouse.
    const [isHidden, isInRow] = [!isShown(element), !!closestTo(element, ITEMS)];
    const isInSight = (other: Element): boolean =>
      isHidden ||
      isShown(other) ||
      (isInRow && !!closestTo(other, ITEMS) && isShown(closestTo(other, ITEMS) as Element));
    // `text 'a' in the form exists` reads only the first form, so such a place must be the only one.
    const hasSurePlace = (steps: LocatorStep[]): boolean =>
      !names || steps.length < 2 || steps.at(-1)?.kind !== 'find' || this.isOne(steps.slice(0, -1));
    for (const way of ways) {
      const steps = way().find(
        (one) => hasSurePlace(one) && this.findsOnly(one, element, isInSight),
      );
      if (steps) return steps;
    }
    const usable = this.isUsable(element) ? alone(named) : [];
    return (
      usable.find((steps) => this.findsOnly(steps, element, this.isUsable)) ??
      this.byPosition(element, [...named, ...unnamed], [...places(false), ...places(true)])
    );
  }

  /** A row that has a namesake in another table. */
  private inTwoPlaces(places: LocatorStep[][], finders: Finder[]): LocatorStep[][] {
    const rows = places.filter((place) => place.length > 1).slice(0, 2);
    const regions = places.filter((place) => place.length === 1).slice(0, 2);
    return finders
      .slice(0, 1)
      .flatMap((finder) =>
        rows.flatMap((row) => regions.map((region) => [...region, ...row, find(finder)])),
      );
  }

  private findsOnly(
    steps: LocatorStep[],
    element: Element,
    counts: (other: Element) => boolean,
  ): boolean {
    const last = steps.at(-1);
    const isField = last?.kind === 'find' && last.finder.by === 'field';
    let isFound = false;
    for (const match of this.searchIndex.matches(steps)) {
      if (match === element) isFound = true;
      else if (counts(match) && !(isField && areOneControl(match, element))) return false;
    }
    return isFound;
  }

  private isOne(place: LocatorStep[]): boolean {
    return take(this.searchIndex.matches(place), 2).length === 1;
  }

  private byPosition(element: Element, finders: Finder[], places: LocatorStep[][]): LocatorStep[] {
    // A place in a row that has words stays right when the rows change.
    const own =
      places.find((place) => place.length > 1 && this.isOne(place)) ??
      places.find((place) => this.isOne(place)) ??
      [];
    for (const steps of [own, []].flatMap((place) => finders.map((one) => [...place, find(one)]))) {
      let index = 0;
      for (const match of this.searchIndex.matches(steps)) {
        if (match === element) return [...steps, { kind: 'nth', index }];
        index++;
      }
    }
    return [find(finders.at(-1) as Finder)];
  }
}

/** The selector for one element, which has been tried as an action would try it. */
export function chooseSelector(element: Element, onlyCss = false): LocatorStep[] {
  const steps = whileUnchanging(() => new Chooser().choose(element, onlyCss));
  const found = locate(steps);
  const taken = isNotYet(found) ? undefined : preferred(found);
  if (
    taken &&
    (taken === element || ((found as Element[]).length > 1 && areOneControl(taken, element)))
  )
    return steps;
  const byTag = [find(cssFinders(element).at(-1) as Finder)];
  const index = (locate(byTag) as Element[]).indexOf(element);
  return index < 0 ? steps : [...byTag, { kind: 'nth', index }];
}
