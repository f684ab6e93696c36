// The groups that a format can hold.
import { obtain } from "../../base/lookup.js";
import { quoted, some } from "../../base/words.js";
import { type Group, groupKey, isHidden } from "../../mesh/indexed-mesh.js";
import type { Format } from "../format.js";
import { Names } from "../names.js";
import type { Target } from "./target.js";

/** Groups that only their roles tell apart are one if they have the same members, and otherwise get names of their own. */
function toldApart(groups: Group[], { roles = [] }: Format, { warn }: Target): Group[] {
  const firsts = new Map<string, Group>();
  const names = new Names();
  for (const name of new Set(groups.map((group) => group.name))) names.unique(name);
  return groups.flatMap((group) => {
    const { name, role, members } = group;
    const first = obtain(
      firsts,
      groupKey(role && roles.includes(role) ? group : { ...group, role: undefined }),
      () => group,
    );
    if (first === group) return group;
    if (members.length === first.members.length && members.every((row, k) => row === first.members[k])) return [];
    const other = names.unique(`${name}_${role ?? "set"}`);
    warn(`the format cannot tell two groups named ${quoted(name)} apart, so one is written as ${quoted(other)}`);
    return { ...group, name: other };
  });
}

/** It warns of the others. */
export function groupsFor(format: Format, groups: Group[], target: Target): Group[] {
  const { holds = () => true, holdsEmpty = () => false, roles = [] } = format;
  const keeping = (all: Group[], test: (group: Group) => boolean, say: (names: string) => string): Group[] => {
    const lost = new Set(all.filter((group) => !isHidden(group) && !test(group)));
    if (lost.size > 0)
      target.warn(
        say(
          some(
            "group",
            [...lost].map(({ name }) => name),
          ),
        ),
      );
    return all.filter((group) => !lost.has(group));
  };
  const filled = keeping(
    groups,
    (group) => group.members.length > 0 || holdsEmpty(group, target),
    (names) => `it lacks ${names}, with no cells among those written`,
  );
  const held = keeping(
    filled,
    (group) => holds(group, target.encoding),
    (names) => `the format has no place for ${names}`,
  );
  const turned = held.filter(({ ways, role }) => ways && !roles.includes(role!)).map(({ name }) => name);
  if (turned.length > 0)
    target.warn(`the format has no back sides of faces, so it does not say which are in ${some("group", turned)}`);
  return toldApart(held, format, target);
}
