// Whatever scheme `check` accepts must keep every valid map valid.
import fc from "fast-check";
import { expect, test } from "vitest";
import { findFault, Rules } from "../../src/api/index.js";
import { applyRule } from "../../src/rewrite/schemes/apply.js";
import { linkAt } from "../../src/rewrite/schemes/scheme.js";
import { library } from "../support/dipus.js";
import { build, check, mutate, schemeText } from "../support/schemes.js";
import { anyMaps, dice, surfaces, wildMaps, withMasses } from "../support/maps.js";

test.each([
  ["built at random", build],
  ["mutated from the library", mutate],
])("every accepted scheme %s keeps random maps valid", (_, make) => {
  const tally = { accepted: new Set(), refused: 0, applied: 0 };
  const property = fc.property(
    dice,
    fc.array(anyMaps, { minLength: 3, maxLength: 3 }),
    wildMaps,
    fc.nat(99),
    ({ roll, restart }, recipes, wild, seed) => {
      restart();
      let scheme, rules;
      for (let tries = 0; tries < 30 && !(rules instanceof Rules); tries++) {
        rules = check((scheme = make(roll)));
        if (!(rules instanceof Rules)) tally.refused++;
      }
      fc.pre(rules instanceof Rules);
      tally.accepted.add(schemeText(scheme, []));
      // Every pair of darts is tried for two hooks, so those get small maps.
      for (const recipe of scheme.hooks.length > 1 ? [wild] : [...recipes, wild]) {
        const map = withMasses(recipe.build());
        if (rules.run(map, { parameters: { seed } }).report.applied > 0) tally.applied++;
        expect(findFault(map), schemeText(scheme, [])).toBeUndefined();
      }
    },
  );
  fc.assert(property, { numRuns: 8 * fc.readConfigureGlobal().numRuns });
  expect(tally.accepted.size).toBeGreaterThan(50);
  expect(Math.min(tally.refused, tally.applied)).toBeGreaterThan(100);
});

test("the property above can fail: a scheme that check refuses does break a map", () => {
  const scheme = structuredClone(library("dual").unit.rules[0].scheme);
  scheme.right[0] = [1, 0, 2].map(linkAt).concat(0);
  expect(check(scheme)).toEqual(["brokenCycle"]);
  const map = fc.sample(surfaces({ kinds: ["torus"] }), 1)[0].build();
  applyRule(
    map,
    { scheme, assignments: [] },
    { sites: [{ orbit: 15, cells: Int32Array.of(0) }], prepare: () => [], recall() {}, times: 1 },
  );
  expect(findFault(map).kind).toBe("cycle");
});
