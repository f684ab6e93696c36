// A deck may spell a name in one way for a set and in another for a surface. To the solvers those are one name.
import { obtain } from "../../base/lookup.js";
import { type Group, type IndexedMesh, isHidden, shownGroups } from "../../mesh/indexed-mesh.js";
import type { SetKind } from "../../mesh/metadata.js";
import { keyOf } from "./deck.js";

function kindOf({ dimension, role }: Group, top: number): SetKind {
  if (dimension === 0) return role === "surface" ? "nodes" : "nset";
  return role === "elements" || (dimension === top && role !== "surface") ? "elset" : "surface";
}

/** The mesh with the first spelling of each name, if it is from a deck. Two sets of one kind stay apart. */
export function spelledAlike(mesh: IndexedMesh): { mesh: IndexedMesh; spell(name: string): string } {
  const { metadata } = mesh;
  if (!metadata?.elements) return { mesh, spell: (name) => name };
  const { deck, wireframe, setOrders } = metadata;
  const named = shownGroups(mesh).map((group) => ({ name: group.name, kind: kindOf(group, mesh.dimension) }));
  const firsts = new Map<string, string>();
  const apart = new Set<string>();
  for (const { name, kind } of [...named, ...((deck ?? wireframe)?.sets ?? [])]) {
    obtain(firsts, keyOf(name), () => name);
    if (obtain(firsts, `${kind} ${keyOf(name)}`, () => name) !== name) apart.add(keyOf(name));
  }
  const spell = (name: string): string => (apart.has(keyOf(name)) ? name : (firsts.get(keyOf(name)) ?? name));
  const respelt = <T extends { name: string }>(item: T): T => ({ ...item, name: spell(item.name) });
  return {
    spell,
    mesh: {
      ...mesh,
      groups: mesh.groups.map((group) => (isHidden(group) ? group : respelt(group))),
      metadata: {
        ...metadata,
        setOrders: setOrders?.map(respelt),
        deck: deck && { ...deck, sets: deck.sets.map(respelt) },
        wireframe: wireframe && { ...wireframe, sets: wireframe.sets.map(respelt) },
      },
    },
  };
}
