// What must hold of any step on any map, and of whatever is then made of the map.
import { Refusal } from "../../src/language/run/statements/messages.js";
import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { createContext, Script } from "node:vm";
import { loadExodus } from "../../src/api/exodus.js";
import { cells, DipusError, findFault, readMesh, RuleError, summarize, writeMesh } from "../../src/api/index.js";
import { OutwardSides } from "../../src/gmap/attributes/sides.js";
import { REVERSED } from "../../src/gmap/gmap.js";
import { inspect } from "../../src/gmap/measuring/inspection.js";
import { prepare } from "./programs.js";

await loadExodus();

/** Far longer than any step on these small maps takes, so that only a hang reaches it. */
const PATIENCE = Number(process.env.PATIENCE ?? 20_000);
const CALL = new Script("work()");
const watched = createContext();

/** Runs `work`, and throws if it does not end. Returns the error with which it refuses, if it does. */
export function refusalOf(work, timeout = PATIENCE) {
  try {
    CALL.runInContext(Object.assign(watched, { work }), { timeout });
    return undefined;
  } catch (error) {
    if (error instanceof DipusError) return error;
    throw error;
  }
}

/**
 * All that a refusal must leave as it was. An attribute that has its initial value everywhere counts as absent, and a group
 * on the boundary looks outward whether or not that is recorded.
 */
function stateOf(original) {
  const map = original.clone();
  const { dimension, size, removed, model, groups } = original;
  const darts = [...cells(map, "dart")];
  const outward = new OutwardSides(map);
  for (const dart of darts) outward.recordAt(dart);
  const values = map.attributes.flatMap((attribute) => {
    const { spec, values, width } = attribute;
    const numbers = darts.flatMap((dart) => [...values.subarray(attribute.rowOf(dart), attribute.rowOf(dart) + width)]);
    return numbers.every((number, k) => number === spec.initial[k % width]) ? [] : [[spec.name, numbers.join()]];
  });
  const flags = map.flags.slice(0, size).map((own) => own & ~REVERSED);
  return { dimension, size, removed, model, groups, flags, values, links: map.links.slice(0, 4 * size) };
}

/** Takes a step, which must leave a valid map. Returns its refusal, if there is one, and whether it changed the map. */
export function checkStep(map, step) {
  const before = stateOf(map);
  const refusal = refusalOf(prepare(map, step));
  assert.equal(findFault(map)?.message, undefined);
  const changed = !isDeepStrictEqual(stateOf(map), before);
  if (refusal && !(refusal instanceof Refusal)) {
    assert(refusal instanceof RuleError, `no statement is named: ${refusal.message}`);
    assert.notEqual(refusal.diagnostics[0].tag, "invalidMap", refusal.message);
    assert.doesNotMatch(refusal.message, /undefined|at dart \d|at \([^)]*NaN/);
    assert(!(changed && step.isSingle), `a refusal changed the map: ${refusal.message}`);
  }
  return { refusal, changed };
}

const VARIANTS = {
  ...Object.fromEntries(["vtu", "vtp"].map((format) => [format, ["binary", "text", "compressed"]])),
  ...Object.fromEntries(["vtk", "msh", "off", "ply", "stl", "foam"].map((format) => [format, ["text", "binary"]])),
  ...Object.fromEntries(["inp", "exo", "mesh", "meshb", "obj", "gmap"].map((format) => [format, [undefined]])),
};
export const FORMATS = Object.keys(VARIANTS);
const SURFACE_FORMATS = ["vtp", "off", "ply", "obj", "stl"];

/** Writes a map, and reads it back. `variant` picks the encoding. Returns the refusal to write, if there is one. */
export function checkFile(map, format, variant) {
  const name = `mesh.${format}`;
  const files = {};
  const warnings = [];
  const options = {
    encoding: VARIANTS[format][variant % VARIANTS[format].length],
    mshVersion: format === "msh" && variant % 4 > 1 ? "2.2" : undefined,
    allowInverted: true,
    warn: (text) => warnings.push(text),
    writeFile: (path, bytes) => (files[path] = bytes),
  };
  const refusal = refusalOf(() => (files[name] = writeMesh(map, name, options)));
  if (refusal) {
    assert.deepEqual(files, {});
    assert.notEqual(format === "gmap" && map.dartCount > 0, true, refusal.message);
    return refusal;
  }
  let back;
  const unread = refusalOf(() => (back = readMesh(files[name], name, { readFile: (path) => files[path] })));
  assert.equal(unread?.message, undefined);
  assert.equal(findFault(back)?.message, undefined);
  const [ours, theirs] = [map, back].map(summarize);
  const highest = ({ dimension, faces, volumes }) => (dimension === 2 ? faces : volumes);
  const expected = map.dimension === 3 && SURFACE_FORMATS.includes(format) ? ours.boundary : highest(ours);
  // STL has each polygon as several triangles, and cannot hold one with two corners at the same place.
  if (format !== "stl") assert.equal(highest(theirs), expected, `${name} has another number of cells`);
  else assert(highest(theirs) >= expected || /cannot keep .* apart/.test(warnings), `${name} lost faces`);
  return undefined;
}

const STAGINGS = [
  {},
  { darts: true },
  { cut: { along: [1, 1, 0], share: 0.5 } },
  ...["quality", "sheet", "group", "type", "weight"].map((colour) => ({ colour })),
];

/** Summarises and draws a map. `variant` picks how it is drawn. */
export function checkViews(map, variant) {
  assert.equal(
    refusalOf(() => [summarize(map), inspect(map)]),
    undefined,
  );
  const picture = { ...STAGINGS[variant % STAGINGS.length], pixels: 32 };
  let drawn = new Uint8Array();
  const refusal = refusalOf(() => [
    (drawn = writeMesh(map, "mesh.svg", { picture })),
    writeMesh(map, "mesh.png", { picture }),
  ]);
  if (map.dartCount > 0 && !picture.colour && refusal?.code !== "limit") assert.equal(refusal, undefined);
  assert.doesNotMatch(new TextDecoder().decode(drawn), /NaN|Infinity|undefined/);
  return refusal;
}
