// Edits of a rule's graphs, as edits of its text. What they do not touch stays, comments included.
import { demand, DipusError } from "../../base/errors.js";
import { quoted } from "../../base/words.js";
import { format } from "../../editing/format.js";
import { partsOf } from "../../editing/tree.js";
import { Problems } from "../../language/diagnostics.js";
import { parse } from "../../language/parse.js";
import type { Source } from "../../language/source.js";
import type { Chain, Declaration, Expression, Name, Of, SchemeNode } from "../../language/syntax.js";
import type { SideName } from "../../rewrite/schemes/scheme.js";
import { type Splice, spliced, withLine } from "./splices.js";

export interface Arc {
  from: string;
  label: number;
  to: string;
}

/** An edit may break a condition of the rule, which the checker then reports. */
export type GraphEdit = { side: SideName } & (
  | { kind: "addNode" | "removeNode"; node: string }
  | { kind: "rename"; node: string; name: string }
  /** The labels are as between < and >. */
  | { kind: "declare"; node: string; labels: string; isHook: boolean; isOptional: boolean }
  /** An empty expression takes the assignment away. */
  | { kind: "place"; node: string; position: string }
  | { kind: "addArc" | "removeArc"; arc: Arc }
);

type Rule = Of<Declaration, "rule">;

const NAME = /^[\p{L}_][\p{L}\p{M}0-9_]*$/u;
const LABELS = /^\s*(([0-3]+|_)\s*(,\s*([0-3]+|_)\s*)*)?$/;

function parsed(text: string): Declaration[] | undefined {
  return parse({ name: "", text }, new Problems());
}

function mentionsIn(chains: Chain[], name?: string): SchemeNode[] {
  return chains.flatMap(({ nodes }) => nodes).filter((node) => name === undefined || node.name.text === name);
}

/** The rule with another line in a side: after its last chain, or for an assignment after all else. */
function withLineIn(rule: Rule, side: SideName, line: string, isAssignment = false): string {
  const { text } = rule.span.source;
  const code = text.replace(/\/\/.*|"(?:[^"\\]|\\.)*"/g, (prose) => " ".repeat(prose.length));
  // The braces that open are those of the rule, of match and of replace.
  const brace = [...code.matchAll(/\{/g)][side === "left" ? 1 : 2].index;
  const ends = [...rule[side], ...(isAssignment ? rule.assignments : [])].map(({ span }) => span.end);
  return withLine(text, Math.max(brace + 1, ...ends), line);
}

/** A node that is on the other side has its labels from there. Any other has those of the first hook. */
function addNode(rule: Rule, side: SideName, name: string): string {
  const all = mentionsIn([...rule.left, ...rule.right]).filter(({ labels }) => labels);
  const model = all.find((node) => node.name.text === name) ?? all.find(({ hook }) => hook) ?? all.at(0);
  const labels = model ? rule.span.source.text.slice(model.name.span.end, model.span.end) : "";
  return withLineIn(rule, side, `${side === "left" && rule.left.length === 0 ? "hook " : ""}${name}${labels}`);
}

/** A chain that ends at one of the arc's nodes is made longer. */
function addArc(rule: Rule, side: SideName, { from, label, to }: Arc): string {
  const lastOf = ({ nodes }: Chain): string => nodes.at(-1)!.name.text;
  const chain = rule[side].findLast((own) => [from, to].includes(lastOf(own)));
  if (!chain) return withLineIn(rule, side, `${from} -${label}- ${to}`);
  const { end, source } = chain.span;
  return spliced(source.text, [{ start: end, end, text: ` -${label}- ${lastOf(chain) === from ? to : from}` }]);
}

/** Breaks chains at some arcs, and leaves out the node `gone`. A bare name that is left alone goes too, unless it is the node's last mention. */
function broken(chains: Chain[], breaks: (arc: Arc) => boolean, gone?: string): Splice[] {
  const pieces = chains.map(({ nodes, labels }) => {
    const runs = [[nodes[0]]];
    for (const [k, label] of labels.entries()) {
      if (breaks({ from: nodes[k].name.text, label, to: nodes[k + 1].name.text })) runs.push([]);
      runs.at(-1)!.push(nodes[k + 1]);
    }
    return runs;
  });
  const isBare = ([{ labels, hook, optional }, next]: SchemeNode[]): boolean => !(next || labels || hook || optional);
  const named = new Set(pieces.flat().flatMap((run) => (isBare(run) ? [] : run.map(({ name }) => name.text))));
  const stays = (run: SchemeNode[]): boolean => {
    const name = run[0].name.text;
    const isNeeded = name !== gone && !(isBare(run) && named.has(name));
    named.add(name);
    return isNeeded;
  };
  return chains.flatMap(({ span }, k) => {
    const left = pieces[k].filter(stays);
    if (pieces[k].length === 1 && pieces[k][0][0].name.text !== gone) return [];
    const texts = left.map((run) => span.source.text.slice(run[0].span.start, run.at(-1)!.span.end));
    return { ...span, text: texts.join("; ") };
  });
}

function removeNode(rule: Rule, side: SideName, name: string): Splice[] {
  const values = side === "right" ? rule.assignments.filter(({ target }) => target.text === name) : [];
  return [
    ...broken(rule[side], ({ from, to }) => from === name || to === name, name),
    ...values.map(({ span }) => ({ ...span, text: "" })),
  ];
}

/** On both sides, and in the expressions. */
function rename(rule: Rule, old: string, name: string): Splice[] {
  demand(NAME.test(name), `${quoted(name)} is no name; use letters, digits and _, and start with a letter`);
  const variables = partsOf(rule).flatMap((part): Name[] =>
    /^(node|name|let|for|field)$/.test(`${part.kind}`) ? [(part as Of<Expression, "name">).name] : [],
  );
  const names = [...variables, ...rule.parameters.map((own) => own.name), ...rule.assignments.map((own) => own.target)];
  demand(name === old || names.every(({ text }) => text !== name), `this rule has something named ${name} already`);
  return names.filter((own) => own.text === old).map(({ span }) => ({ ...span, text: name }));
}

/** One mention says it all, and the others become bare names. It is that with `hook`, since hooks count in their order. */
function declare(rule: Rule, edit: Of<GraphEdit, "declare">): Splice[] {
  const { side, node, labels, isHook, isOptional } = edit;
  demand(LABELS.test(labels), `${quoted(labels)} is no list of labels; write one such as 0,_,2`);
  const mentions = mentionsIn(rule[side], node);
  const main = mentions.find(({ hook }) => hook) ?? mentions.find((own) => own.labels) ?? mentions[0];
  const list = labels.trim() && `<${labels.replace(/\s/g, "")}>`;
  const text = `${isHook ? "hook " : ""}${isOptional ? "maybe " : ""}${node}${list}`;
  return mentions.map((own) => ({ ...own.span, text: own === main ? text : node }));
}

function place(rule: Rule, node: string, position: string): string {
  const old = rule.assignments.find(({ target, attribute }) => target.text === node && attribute.text === "position");
  const line = position.trim() && `${node}.position = ${position.trim()}`;
  const { text } = rule.span.source;
  if (!line) return spliced(text, old ? [{ ...old.span, text: "" }] : []);
  const [alone] = parsed(`function f() = ${position}`) ?? [];
  if (alone?.kind !== "function" || !alone.span.source.text.trimEnd().endsWith(textOf(alone.body)))
    throw new DipusError("rules", `${quoted(position)} is not an expression`);
  return old ? spliced(text, [{ ...old.span, text: line }]) : withLineIn(rule, "right", line, true);
}

function textOf({ span }: Expression): string {
  return span.source.text.slice(span.start, span.end);
}

/** `rule` is all of its source. */
function edited(rule: Rule, edit: GraphEdit): string {
  const { text } = rule.span.source;
  const { side } = edit;
  const needed = "arc" in edit ? [edit.arc.from, edit.arc.to] : edit.kind === "addNode" ? [] : [edit.node];
  for (const name of needed) demand(mentionsIn(rule[side], name).length > 0, `the node ${name} is no longer there`);
  switch (edit.kind) {
    case "addNode":
      return addNode(rule, side, edit.node);
    case "removeNode":
      return spliced(text, removeNode(rule, side, edit.node));
    case "rename":
      return spliced(text, rename(rule, edit.node, edit.name));
    case "declare":
      return spliced(text, declare(rule, edit));
    case "place":
      return place(rule, edit.node, edit.position);
    case "addArc":
      return addArc(rule, side, edit.arc);
    case "removeArc": {
      const keyOf = ({ from, label, to }: Arc): string => [label, ...[from, to].sort()].join();
      return spliced(
        text,
        broken(rule[side], (arc) => keyOf(arc) === keyOf(edit.arc)),
      );
    }
  }
}

/** The text of a file after some edits of one of its rules, which is laid out anew. It throws if they cannot all be made. */
export function withGraphEdits(source: Source, name: string, edits: readonly GraphEdit[]): string {
  const found = parsed(source.text)?.find((own) => own.kind === "rule" && own.name.text === name);
  if (!found) throw new DipusError("rules", `the text has a syntax error, or no rule named ${name}`);
  const { start, end } = found.span;
  const ruleOf = (text: string): Rule => {
    const [rule] = parsed(text) ?? [];
    if (rule?.kind === "rule") return rule;
    throw new DipusError("rules", "that change would give the rule a syntax error");
  };
  const rule = edits.reduce((own, edit) => ruleOf(edited(own, edit)), ruleOf(source.text.slice(start, end)));
  return source.text.slice(0, start) + format(rule.span.source).trimEnd() + source.text.slice(end);
}
