// Medit's .mesh and its binary form, .meshb. Text is read by tokens, since a value may stand on its keyword's line or on the next.
import { IntList } from "../../base/lists.js";
import { obtain } from "../../base/lookup.js";
import { quoted } from "../../base/words.js";
import { REFERENCE_CELLS } from "../../mesh/reference-cells.js";
import type { NumberType } from "../binary.js";
import { type MeshBuilder, noSuchPoint } from "../reading/mesh-builder.js";
import { Numbers } from "../reading/numbers.js";
import type { Scanner } from "../reading/scanner.js";
import type { FileSource } from "../reading/source.js";
import { CODES, LAST_CODE, type Section, SECTIONS } from "./sections.js";

export function readMedit(source: FileSource, mesh: MeshBuilder): void {
  const [a, b, c, d] = source.bytes;
  const binary = a + d === 1 && b + c === 0;
  const reader = new MeditReader(new Numbers(binary ? source.scanBinary() : source.scan(), binary, a === 1), mesh);
  if (binary) reader.readBinary();
  else reader.readText();
  reader.finish();
}

class MeditReader {
  private readonly scanner: Scanner;
  private dimension = 3;
  private real: NumberType = "Float64";
  private integer: NumberType = "Int32";
  /** Elements may come before the vertices, so the highest number is checked at the end. */
  private highest = { number: 0, at: 0 };
  private readonly groups = new Map<number, (element: number) => void>();
  private readonly nodeSets = new Map<number, IntList>();
  /** All the nodes of the second-order elements, and whether the file may have them in an order of its own. */
  private readonly curved = new Map<Section, IntList>();
  private isReordered = false;

  constructor(
    private readonly numbers: Numbers,
    private readonly mesh: MeshBuilder,
  ) {
    this.scanner = numbers.scanner;
  }

  readText(): void {
    const { scanner } = this;
    if (!scanner.accept("meshversionformatted")) {
      const found = scanner.word("MeshVersionFormatted");
      scanner.fail(`a Medit file starts with MeshVersionFormatted, but this one with ${quoted(found)}`);
    }
    scanner.integer("the version");
    while (scanner.more()) {
      if (scanner.atNumber())
        scanner.fail("expected a keyword here; the section before has more numbers than its count says", scanner.at);
      const word = scanner.word("a keyword");
      const keyword = word.toLowerCase();
      const section = SECTIONS.find((known) => known.keyword.toLowerCase() === keyword);
      if (keyword === "end") break;
      if (keyword === "dimension") this.readDimension();
      else if (keyword === "vertices") this.readVertices();
      else if (section) this.readElements(section);
      else {
        this.mesh.ignored.add(`section ${quoted(word)}`);
        this.isReordered ||= keyword.endsWith("ordering");
        if (keyword === "identifier" || keyword === "geometry") scanner.word("a name");
        while (scanner.atNumber()) scanner.word("a number");
      }
    }
  }

  /** Each section starts with its code and the place of the next. The version gives the widths of the numbers. */
  readBinary(): void {
    const { scanner, numbers } = this;
    scanner.at = 4;
    const version = numbers.read("Int32", "the version");
    if (version < 1 || version > 4) scanner.fail(`the version must be from 1 to 4, but is ${version}`);
    this.real = version === 1 ? "Float32" : "Float64";
    this.integer = version === 4 ? "Int64" : "Int32";
    for (let code; scanner.at < scanner.end && (code = numbers.read("Int32", "a keyword")) !== CODES.end;) {
      const next = numbers.read(version < 3 ? "Int32" : "Int64", "the place of the next section");
      const section = SECTIONS.find((known) => known.code === code);
      if (code === CODES.dimension) this.readDimension();
      else if (code === CODES.vertices) this.readVertices();
      else if (section) this.readElements(section);
      else {
        this.mesh.ignored.add(`section ${code}`);
        this.isReordered ||= code > LAST_CODE;
        if (next !== 0 && !(next >= scanner.at && next <= scanner.end))
          scanner.fail("the next section is out of place");
        scanner.at = next || scanner.end;
      }
    }
  }

  private readDimension(): void {
    this.dimension = this.numbers.read("Int32", "the dimension");
    if (this.dimension !== 2 && this.dimension !== 3) this.scanner.fail("the dimension must be 2 or 3");
  }

  private readVertices(): void {
    const { numbers, mesh, dimension, nodeSets } = this;
    for (let left = numbers.count(this.integer, "vertices", dimension + 1); left > 0; left--) {
      for (let c = 0; c < 3; c++) mesh.points.push(c < dimension ? numbers.read(this.real, "a coordinate") : 0);
      const reference = numbers.read(this.integer, "a reference number");
      if (!nodeSets.has(reference)) mesh.groups.allow(nodeSets.set(reference, new IntList()).size - 1);
      nodeSets.get(reference)!.push(mesh.pointCount - 1);
    }
  }

  private readElements(section: Section): void {
    const { keyword, type, nodes: size } = section;
    const { numbers, scanner, mesh, groups } = this;
    const corners = type === undefined ? 2 : REFERENCE_CELLS[type].points.length;
    const nodes = new Int32Array(size);
    for (let left = numbers.count(this.integer, keyword.toLowerCase(), size + 1); left > 0; left--) {
      for (let k = 0; k < size; k++) {
        const number = numbers.read(this.integer, "a vertex number");
        if (number < 1) scanner.fail(noSuchPoint(number, mesh.pointCount, 1));
        if (number > this.highest.number) this.highest = { number, at: scanner.tokenAt };
        nodes[k] = number - 1;
      }
      const element = type === undefined ? mesh.addPolygon(nodes, 2) : mesh.add(type, nodes, corners);
      if (size > corners) obtain(this.curved, section, () => new IntList()).pushAll(nodes);
      const number = numbers.read(this.integer, "a reference number");
      if (number !== 0) obtain(groups, number, () => mesh.groups.open({ number }))(element);
    }
  }

  finish(): void {
    const { mesh, highest, nodeSets } = this;
    if (highest.number > mesh.pointCount)
      this.scanner.fail(noSuchPoint(highest.number, mesh.pointCount, 1), highest.at);
    for (const [{ nodes: size, midNodes }, nodes] of this.curved) {
      for (let at = 0; at < nodes.length; at += size) {
        if (!midNodes || this.isReordered) mesh.secondOrder++;
        else mesh.addMidNodes(nodes.items.subarray(at, at + size), size - midNodes.length, midNodes);
      }
    }
    // Writers fill in the vertices' references with any one number when they have nothing to say.
    for (const [number, points] of nodeSets.size > 1 ? nodeSets : [])
      if (number !== 0) mesh.groups.addNodeSet({ number }, points.view());
  }
}
