// Reads the XML that Jerboa's modeler editor saves. It keeps all that has a meaning, and drops the layout.
import type { Warn } from "../base/errors.js";
import { toUtf8 } from "../base/text.js";
import { quoted } from "../base/words.js";
import { MAX_XML_ELEMENTS } from "../formats/limits.js";
import type { Scanner } from "../formats/reading/scanner.js";
import { FileSource } from "../formats/reading/source.js";
import { childrenNamed, type Element, parseXml, unescaped } from "../formats/reading/xml.js";

export interface Embedding {
  name: string;
  /** A Java class. */
  type: string;
  orbit: number[];
  defaultCode: string;
  comment: string;
}

export interface JerboaNode {
  name: string;
  /** -1 drops a link. */
  orbit: number[];
  /** HOOK, SIMPLE or MARK. */
  kind: string;
  multiplicity: string;
  precondition: string;
  expressions: { embedding: string; code: string }[];
}

export interface Graph {
  nodes: JerboaNode[];
  arcs: { from: string; label: number; to: string }[];
}

export interface JerboaRule {
  name: string;
  comment: string;
  left: Graph;
  right: Graph;
  /** The names of the hooks that have an order, in that order. */
  hookOrder: string[];
  parameters: { name: string; type: string; code: string }[];
  precondition: string;
  /** The Java that runs before, during and after it, by the name of its element. */
  processes: [string, string][];
}

export interface Modeler {
  name: string;
  dimension: number;
  embeddings: Embedding[];
  rules: JerboaRule[];
  /** The names of what it has beside rules, such as scripts. */
  others: string[];
}

const child = (element: Element | undefined, name: string): Element | undefined => childrenNamed(element, name)[0];

class Reader {
  constructor(private readonly scanner: Scanner) {}

  private text(element: Element | undefined): string {
    return element?.text ? unescaped(this.scanner.text(...element.text)).trim() : "";
  }

  private word(element: Element, name: string): string {
    return element.attributes.get(name)?.trim() ?? this.scanner.fail(`this ${element.name} has no ${name}`, element.at);
  }

  private numbers(element: Element, name: string, count?: number): number[] {
    const text = this.word(element, name);
    const words = text
      .replace(/^<|>$/g, "")
      .split(/[\s,;]+/)
      .filter(Boolean);
    if (words.length !== (count ?? words.length) || words.some((word) => !/^(-1|_|\d{1,3})$/.test(word)))
      this.scanner.fail(
        `${name} should be ${count ? "a whole number" : "a list of labels"}, but is ${quoted(text)}`,
        element.at,
      );
    return words.map((word) => (word === "_" ? -1 : Number(word)));
  }

  private ordered(elements: Element[]): Element[] {
    const orderOf = ({ attributes }: Element): number => Number(attributes.get("order") ?? 0);
    return elements.toSorted((a, b) => orderOf(a) - orderOf(b));
  }

  private graph(side: Element | undefined): Graph {
    const nodes = childrenNamed(child(side, "nodes"), "node").map((node): JerboaNode => ({
      name: this.word(node, "name"),
      orbit: this.numbers(node, "orbit"),
      kind: node.attributes.get("kind")?.toUpperCase() ?? "SIMPLE",
      multiplicity: node.attributes.get("multiplicity") ?? "{1}",
      precondition: this.text(child(node, "precondition")),
      expressions: childrenNamed(node, "expr").map((expr) => ({
        embedding: this.word(expr, "ebd"),
        code: this.text(expr),
      })),
    }));
    const arcs = (child(side, "arcs")?.children ?? []).map((arc) => {
      const [from, to] = (arc.name === "arcloop" ? ["node", "node"] : ["a", "b"]).map((end) => this.word(arc, end));
      return { from, label: this.numbers(arc, "dim", 1)[0], to };
    });
    return { nodes, arcs };
  }

  private rule(rule: Element): JerboaRule {
    const processes = ["preprocess", "midprocess", "postprocess"].map((name): [string, string] => [
      name,
      this.text(child(rule, name)),
    ]);
    return {
      name: this.word(rule, "name"),
      comment: this.text(child(rule, "comment")),
      left: this.graph(child(rule, "left")),
      right: this.graph(child(rule, "right")),
      hookOrder: this.ordered(childrenNamed(child(rule, "paramstopo"), "paramtopo")).map((hook) =>
        this.word(hook, "name"),
      ),
      parameters: this.ordered(childrenNamed(child(rule, "paramsebd"), "paramebd")).map((parameter) => ({
        name: this.word(parameter, "name"),
        type: this.word(parameter, "type"),
        code: this.text(parameter),
      })),
      precondition: this.text(child(rule, "precondition")),
      processes: processes.filter(([, code]) => code !== ""),
    };
  }

  modeler(): Modeler {
    const root = parseXml(this.scanner, MAX_XML_ELEMENTS);
    const modeler = root.name === "modeler" ? root : child(root, "modeler");
    if (!modeler)
      return this.scanner.fail("this is not a file of Jerboa's modeler editor: it has no <modeler>", root.at);
    const [dimension] = this.numbers(modeler, "dimension", 1);
    if (dimension !== 2 && dimension !== 3)
      this.scanner.fail(`the modeler has dimension ${dimension}, and Dipus has maps of dimension 2 and 3`, modeler.at);
    const embeddings = childrenNamed(child(modeler, "embeddings"), "embedding").map((embedding): Embedding => {
      const orbit = this.numbers(embedding, "orbit");
      if (orbit.some((label) => label < 0 || label > dimension))
        this.scanner.fail(`this embedding's orbit needs labels from 0 to ${dimension}`, embedding.at);
      const [defaultCode, comment] = ["defaultcode", "comment"].map((name) => this.text(child(embedding, name)));
      return { name: this.word(embedding, "name"), type: this.word(embedding, "type"), orbit, defaultCode, comment };
    });
    const members = childrenNamed(modeler, "rules").flatMap(({ children }) => children);
    const others = [
      ...members.filter(({ name }) => name !== "rule"),
      ...(child(modeler, "inferrules")?.children ?? []),
    ];
    return {
      name: modeler.attributes.get("name") ?? "",
      dimension,
      embeddings,
      rules: members.filter(({ name }) => name === "rule").map((rule) => this.rule(rule)),
      others: others.map(({ name, attributes }) => attributes.get("name") ?? name),
    };
  }
}

/** The editor may save in the encoding of its system, whatever the file declares. */
function asUtf8(given: Uint8Array, warn: Warn): Uint8Array {
  const bytes = toUtf8(given);
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(String.fromCharCode(...bytes.subarray(0, 200)))?.[1];
  for (const encoding of ["utf-8", declared ?? []].flat()) {
    try {
      return new TextEncoder().encode(new TextDecoder(encoding, { fatal: true }).decode(bytes));
    } catch {
      continue;
    }
  }
  warn("the file is not UTF-8, so it was read as Latin-1");
  return new TextEncoder().encode(new TextDecoder("latin1").decode(bytes));
}

export function readModeler(bytes: Uint8Array, file: string, warn: Warn): Modeler {
  return new Reader(new FileSource(asUtf8(bytes, warn), file).scan()).modeler();
}
