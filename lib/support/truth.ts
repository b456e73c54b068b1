/** Nothing where the template does not settle it. */
export type Truth = boolean | undefined;

export const not = (truth: Truth): Truth => (truth === undefined ? undefined : !truth);

export function some<Item>(items: Iterable<Item>, test: (item: Item) => Truth): Truth {
  let result: Truth = false;
  for (const item of items) {
    const truth = test(item);
    if (truth) return true;
    if (truth === undefined) result = undefined;
  }
  return result;
}

export const every = <Item>(items: Iterable<Item>, test: (item: Item) => Truth): Truth =>
  not(some(items, (item) => not(test(item))));

export const either = (...truths: Truth[]): Truth => some(truths, (truth) => truth);

/** The tests run in order, until one is false. */
export const allOf = (...tests: (() => Truth)[]): Truth => every(tests, (test) => test());
