// A B-rep from its XML, which schema/brep.xsd defines. A released version never changes.
import { DipusError } from "../../base/errors.js";
import { range } from "../../base/lists.js";
import { quoted } from "../../base/words.js";
import { Brep, type GroupEntity } from "../../brep/brep.js";
import type { Bounding, GeoEntity, Mapping, Orientation } from "../../brep/entity.js";
import { Curve } from "../../geometry/nurbs/curve.js";
import { Surface } from "../../geometry/nurbs/surface.js";
import type { Vec } from "../../geometry/vector.js";
import { MAX_XML_ELEMENTS } from "../limits.js";
import type { Scanner } from "../reading/scanner.js";
import type { FileSource } from "../reading/source.js";
import { childrenNamed, type Element, parseXml } from "../reading/xml.js";

export const VERSION = 1;
/** The target of the processing instructions before the root that list a model's damage. Other readers of XML pass over them. */
export const DAMAGE = "dipus-damage";

export function readBrepXml(source: FileSource): Brep {
  return new Reader(source.scan("<")).read();
}

class Reader {
  private readonly brep = new Brep();

  constructor(private readonly scanner: Scanner) {}

  read(): Brep {
    const root = parseXml(this.scanner, MAX_XML_ELEMENTS);
    if (root.name !== "geomodel") this.scanner.fail("the root of a B-rep is <GeoModel>", root.at);
    const version = this.number(root, "version");
    if (version !== VERSION)
      this.scanner.fail(
        `this file has version ${version}, and this release reads version ${VERSION}; upgrade Dipus`,
        root.at,
      );
    const instructions = this.scanner.text(0, root.at).matchAll(new RegExp(`<\\?${DAMAGE} ([^<?]*)\\?>`, "g"));
    this.brep.damage = Array.from(instructions, ([, cause]) => cause);
    this.allowOnly(root, "GeoEntity", "GroupEntity");
    const entities = childrenNamed(root, "geoentity").map((element) => ({
      element,
      dimension: this.number(element, "dimension"),
    }));
    for (const { element, dimension } of entities.sort((a, b) => a.dimension - b.dimension))
      this.readEntity(element, dimension);
    for (const element of childrenNamed(root, "groupentity")) this.readGroup(element);
    return this.brep.volumes.length > 0 ? this.brep : this.scanner.fail("the model has no volume", root.at);
  }

  /** Gives the place of an element to whatever the model refuses. */
  private at<T>({ at }: Element, step: () => T): T {
    try {
      return step();
    } catch (error) {
      if (error instanceof DipusError && error.code === "usage") this.scanner.fail(error.message, at);
      throw error;
    }
  }

  private allowOnly({ children }: Element, ...tags: string[]): void {
    const stranger = children.find(({ name }) => !tags.some((tag) => tag.toLowerCase() === name));
    if (stranger) this.scanner.fail(`expected ${tags.map((tag) => `<${tag}>`).join(" or ")} here`, stranger.at);
  }

  private attribute({ attributes, at }: Element, name: string, otherwise?: string): string {
    return attributes.get(name) ?? otherwise ?? this.scanner.fail(`this element needs the attribute ${name}`, at);
  }

  private number(element: Element, name: string, otherwise?: string): number {
    const text = this.attribute(element, name, otherwise);
    const value = /^\s*[-+]?[\d.]/.test(text) ? Number(text.replace(",", ".")) : NaN;
    return Number.isFinite(value)
      ? value
      : this.scanner.fail(`${name} must be a number, but is ${quoted(text)}`, element.at);
  }

  /** The numbers of each child with a tag. There must be so many, or none if they are `optional`. */
  private lists(parent: Element, tag: string, count: number, optional = false): number[][] {
    const { scanner } = this;
    const elements = childrenNamed(parent, tag.toLowerCase());
    if (elements.length !== count && !(optional && elements.length === 0))
      scanner.fail(`this mapping needs ${count} <${tag}>`, parent.at);
    return elements.map(({ text: [from, to] = [0, 0] }) => {
      const numbers = [];
      for (scanner.at = from; scanner.more() && scanner.at < to;) numbers.push(scanner.number("a number"));
      return numbers;
    });
  }

  private referent(element: Element): GeoEntity {
    const id = this.attribute(element, "ref");
    return this.brep.entity(id) ?? this.scanner.fail(`there is no lower entity with the id ${quoted(id)}`, element.at);
  }

  private readEntity(element: Element, dimension: number): void {
    const { brep } = this;
    const options = { id: this.attribute(element, "id"), tolerance: this.number(element, "tolerance", "0") };
    const adders = [
      () => brep.addVertex(options),
      () => brep.addEdge([], options),
      () => brep.addFace([], options),
      () => brep.addVolume([], options),
    ];
    const entity = this.at<GeoEntity>(
      element,
      adders[dimension] ?? this.scanner.fail("a dimension is 0, 1, 2 or 3", element.at),
    );
    this.allowOnly(element, "BoundingEntity");
    for (const child of element.children) this.at(child, () => brep.bound(entity, this.readBounding(child, dimension)));
  }

  private readBounding(element: Element, width: number): Bounding {
    const entity = this.referent(element);
    const orientation = this.number(element, "orientation") as Orientation;
    this.allowOnly(element, "MappingFunction");
    if (entity.dimension >= width) this.scanner.fail(`${entity.title} is not of a lower dimension`, element.at);
    const [mapping, other] = element.children;
    if (!mapping || other) this.scanner.fail("a <BoundingEntity> needs one <MappingFunction>", element.at);
    return { entity, orientation, mapping: this.at(mapping, () => this.readMapping(mapping, entity.dimension, width)) };
  }

  /** From so many parameters to so many coordinates. */
  private readMapping(element: Element, from: number, width: number): Mapping {
    const { scanner } = this;
    const type = this.attribute(element, "type");
    const wanted = from === 0 ? "point" : "NURBS";
    if (type.toLowerCase() !== wanted.toLowerCase()) scanner.fail(`this mapping's type must be ${wanted}`, element.at);
    this.allowOnly(element, ...(from === 0 ? ["Point"] : ["Knots", "ControlPoints", "Weights"]));
    if (from === 0) return this.lists(element, "Point", 1)[0];
    const knots = this.lists(element, "Knots", from);
    const degrees = childrenNamed(element, "knots").map((child) => this.number(child, "degree"));
    const sizes = knots.map(({ length }, axis) => Math.max(0, length - degrees[axis] - 1));
    const count = sizes.reduce((a, b) => a * b);
    const [coordinates] = this.lists(element, "ControlPoints", 1);
    if (coordinates.length !== width * count || !sizes.every((size) => Number.isInteger(size) && size > 0))
      scanner.fail(
        `these knots need ${count} control points of ${width} coordinates, and there are ${coordinates.length} numbers`,
        element.at,
      );
    const points = range(count).map((k) => range(3).map((c) => (c < width ? coordinates[width * k + c] : 0)) as Vec);
    const [weights = points.map(() => 1)] = this.lists(element, "Weights", 1, true);
    if (weights.length !== count) scanner.fail("each control point needs one weight", element.at);
    if (from === 1) return new Curve(degrees[0], knots[0], points, weights);
    const rows = <T>(all: T[]): T[][] => range(sizes[0]).map((i) => all.slice(i * sizes[1], (i + 1) * sizes[1]));
    return new Surface([degrees[0], degrees[1]], [knots[0], knots[1]], rows(points), rows(weights));
  }

  private readGroup(element: Element): void {
    this.allowOnly(element, "Member", "Exception");
    const [members, exceptions] = ["member", "exception"].map((tag) =>
      childrenNamed(element, tag).map((child) => this.referent(child)),
    );
    const smoothness = this.attribute(element, "smoothness", "none") as GroupEntity["smoothness"];
    const options = { smoothness, tolerance: this.number(element, "tolerance", "0"), exceptions };
    this.at(element, () => this.brep.addGroup(this.attribute(element, "id"), members, options));
  }
}
