// On a closed surface an edge has a face on either side, and beside a pole or without a seam the kernel may take the wrong one.
// It then turns the neighbours over to match, and has a valid solid of another shape. So wherever its reading shows a sign of
// trouble, the solid is read again from its records, and that reading is taken if it is sound and differs.
import type { TopoDS_Shape } from "replicad-opencascadejs";
import { attempted, DipusError } from "../../base/errors.js";
import { groupedBy, once } from "../../base/lookup.js";
import { rounded } from "../../base/words.js";
import { leaks } from "../../brep/checks.js";
import type { GeoEntity } from "../../brep/entity.js";
import type { Face } from "../../brep/face.js";
import { roughBox } from "../../brep/gaps.js";
import { isImplausible } from "../../brep/sides.js";
import type { Volume } from "../../brep/volume.js";
import { distance } from "../../geometry/vector.js";
import { assemble, type Body, type Candidate, type Conversion, type Wall } from "./assembly.js";
import { isOf, SHELLS, SOLIDS, type StepRecord } from "./exchange-file.js";
import { orientationOf } from "./faces.js";
import type { Imported } from "./importing.js";
import { type Instance, moveOf } from "./instances.js";
import type { Job } from "./open-cascade.js";
import { RecordFaces, shellsOf } from "./record-faces.js";
import type { RecordShapes } from "./record-shapes.js";
import type { Reporter } from "./reporter.js";
import { AGREEMENT, NOTABLE_GAP } from "./review.js";
import { grazesPole, toleranceOf } from "./symptoms.js";
import { scalesOf, toleranceIn } from "./units.js";

/** A tolerance of less than this share of a solid is no reason to prefer another reading. */
const SLIGHT = 1e-5;
/** The share by which two areas of a face may differ before they are those of different parts of its surface. */
const OTHER_SIDE = 0.02;

/** An instance of a solid, as its records have it. */
export interface Replacement extends Body {
  solid: StepRecord;
  /** The kernel's. */
  faces: TopoDS_Shape[];
}

interface SecondReading extends Conversion {
  walls: Wall[];
  /** The faces that it can say nothing of. */
  unknown: ReadonlySet<StepRecord>;
}

/** A solid, or a shell that is in none. */
interface Part {
  record: StepRecord;
  isSolid: boolean;
  shells: { faces: StepRecord[]; sense: number }[];
}

function ownersOf(faces: readonly GeoEntity[]): Volume[] {
  return [...new Set(faces.flatMap(({ uses }) => uses.map(({ owner }) => owner as Volume)))];
}

export class Audit {
  readonly replacements: Replacement[] = [];
  /** The kernel's faces of the solids whose records give the same volume. */
  readonly confirmed: TopoDS_Shape[] = [];
  /** The faces that the kernel has turned over to match their neighbours. */
  readonly turned = new Set<StepRecord>();
  private readonly findings: ((reporter: Reporter) => void)[] = [];

  /** The `first` reading is by the kernel alone, and its lengths are millimetres times the factor. */
  constructor(
    private readonly job: Job,
    private readonly shapes: RecordShapes,
    private readonly first: Imported,
    private readonly factor: number,
    private readonly progress: (activity: string) => void,
  ) {
    for (const part of this.parts()) this.examine(part);
  }

  report(reporter: Reporter): void {
    for (const finding of this.findings) finding(reporter);
  }

  private parts(): Part[] {
    const { shapes } = this;
    const { file } = shapes;
    const loose = new Set(file.ofType(...SHELLS));
    const solids = file.ofType(...SOLIDS).map((record) => {
      const shells = shellsOf(file, record).filter(({ shell }) => shapes.facesIn(shell).length > 0);
      for (const { shell } of shells) loose.delete(shell);
      return {
        record,
        isSolid: true,
        shells: shells.map(({ shell, sense }) => ({ faces: shapes.facesIn(shell), sense })),
      };
    });
    const others = [...loose].map((record) => ({
      record,
      // Among several, a closed shell may be a cavity or mark something, and that is settled by sewing.
      isSolid: solids.length === 0 && loose.size === 1 && isOf(record, "CLOSED_SHELL"),
      shells: [{ faces: shapes.facesIn(record), sense: 1 }],
    }));
    return [...solids, ...others];
  }

  /** The kernel's faces of a record, in all its instances. */
  private placed(face: StepRecord): TopoDS_Shape[] {
    return this.shapes.faces().get(face) ?? [];
  }

  /** Those that the kernel has turned against the others of their shell. A shell that is turned over as a whole has none. */
  private turnedIn({ shells }: Part): StepRecord[] {
    return shells.flatMap(({ faces }) => {
      const sides = groupedBy(faces, (face) =>
        this.placed(face)
          .slice(0, 1)
          .map((own) => orientationOf(own) > 0 === this.shapes.file.endsInFalse(face)),
      );
      const [turned, kept] = [true, false].map((side) => sides.get(side) ?? []);
      return turned.length <= kept.length ? turned : kept;
    });
  }

  /** Whether a solid has lost a face or gained one, is open, disputed or inside out, or has a wide gap or an edge beside a pole. */
  private showsTrouble(records: readonly StepRecord[]): boolean {
    const { first } = this;
    const own = records.map((record) => this.placed(record).flatMap(first.facesOf) as Face[]);
    if (own.some(({ length }) => length === 0 || length !== own[0].length)) return true;
    const sizeOf = (faces: Face[]): number => distance(...roughBox({ faces }));
    const size = sizeOf(own.map(([face]) => face));
    const hasGap = (face: Face, record: StepRecord): boolean =>
      toleranceOf(face) > NOTABLE_GAP * size ||
      (toleranceOf(face) > NOTABLE_GAP * sizeOf([face]) && this.shapes.hasTwoSides(record));
    return (
      own.some(([face], k) => grazesPole(face) || hasGap(face, records[k])) ||
      ownersOf(own.flat()).some(
        (volume) => first.review.disputed().has(volume) || leaks(volume).length > 0 || volume.volume <= 0,
      )
    );
  }

  /** For each item of a shape: the representation that has it, itself or through a surface model. */
  private readonly representations = once(() => {
    const { file } = this.shapes;
    const all = [...file.records.values()].filter(({ types }) =>
      types.some((type) => type.endsWith("SHAPE_REPRESENTATION")),
    );
    return groupedBy(all, (own) => file.partsOf(own).flatMap((item) => [item, ...file.partsOf(item)]));
  });

  /** By itself, and where its own records put it. Nothing if its units are not known. */
  private reread({ record, shells }: Part): SecondReading | undefined {
    const { file } = this.shapes;
    const [representation] = this.representations().get(record) ?? [];
    const scales = representation && scalesOf(file, representation);
    if (!scales) return undefined;
    const reader = new RecordFaces(file, scales, toleranceIn(file));
    const walls = shells.flatMap(({ faces, sense }) =>
      faces.map((face) => {
        this.progress(`reading face #${face.number} again`);
        return reader.wallOf(face, sense);
      }),
    );
    const conversion = attempted(() => assemble([{ walls }], [], { factor: this.factor, mindsAreas: true }));
    return conversion instanceof DipusError ? undefined : { ...conversion, walls, unknown: reader.unknown };
  }

  private examine(part: Part): void {
    const records = part.shells.flatMap(({ faces }) => faces);
    if (records.every((face) => this.placed(face).length === 0)) return;
    const turned = this.turnedIn(part);
    for (const face of turned) this.turned.add(face);
    // If every face can be the wrong side, none need be turned.
    const mayBeWrong = (): boolean =>
      part.shells.some(({ faces }) => faces.every((face) => this.shapes.hasTwoSides(face))) ||
      this.showsTrouble(records);
    if (turned.length === 0 && !(part.isSolid && mayBeWrong())) return;
    const second = this.reread(part);
    const [volume] = second?.brep.volumes ?? [];
    const isSound = volume && second!.leftOut.length === 0 && leaks(volume).length === 0 && volume.volume > 0;
    // A face that the kernel has turned, and that is clear of any pole, may just have the wrong flag in the file.
    const flagged = turned.filter((record) => !this.facesOf(record).some(grazesPole));
    const isMisflagged = ([face, { record }]: [GeoEntity, Candidate]): boolean =>
      flagged.includes(record!) && this.differs(record!, face as Face) && isImplausible(face as Face, volume);
    const isTaken = part.isSolid && isSound && ![...second!.faces].some(isMisflagged);
    const [instances] = isTaken ? this.shapes.instancesOf([part.record]) : [[]];
    if (instances.length > 0) this.choose(part, second!, instances, turned.length > 0);
    else if (turned.length > 0)
      this.doubt(
        records.filter((record) => !flagged.includes(record)),
        turned[0],
        second,
      );
  }

  /** What the first reading has for one instance of a face. */
  private facesOf(record: StepRecord): Face[] {
    const [[instance]] = this.shapes.instancesOf([record]);
    return (instance?.faces.flatMap(this.first.facesOf) ?? []) as Face[];
  }

  /** Whether the first reading has another part of the surface than the second, if that has any. */
  private differs(record: StepRecord, second: Face | undefined): boolean {
    const area = this.facesOf(record).reduce((sum, face) => sum + face.area, 0);
    return area > 0 && !(second && Math.abs(area - second.area) <= OTHER_SIDE * area);
  }

  /** Between the first reading of a solid and a sound second one. */
  private choose(part: Part, second: SecondReading, instances: Instance[], isTurned: boolean): void {
    const { job, shapes, first } = this;
    const [ours] = second.brep.volumes;
    const [theirs, ...others] = ownersOf(instances[0].faces.flatMap(first.facesOf));
    const isWhole = theirs && others.length === 0 && leaks(theirs).length === 0;
    const isSame = (volume: number): boolean => Math.abs(volume - ours.volume) <= AGREEMENT * ours.volume;
    const isAsGood = (): boolean =>
      toleranceOf(theirs) <= 2 * toleranceOf(ours) + SLIGHT * Math.cbrt(ours.volume) &&
      theirs.walls.length === ours.walls.length &&
      !theirs.walls.some(({ entity }) => grazesPole(entity));
    if (isWhole && !isTurned && isSame(theirs.volume) && isAsGood()) {
      this.confirmed.push(...instances.map(({ faces }) => faces[0]));
      return;
    }
    for (const instance of instances)
      this.replacements.push({
        solid: part.record,
        walls: second.walls,
        faces: instance.faces,
        move: moveOf(job, instance),
      });
    const origin = shapes.originOf(part.record);
    const found = isWhole ? (first.review.disputed().get(theirs) ?? theirs.volume) : ours.volume;
    const [other] = [...second.faces].flatMap(([face, { record }]) =>
      this.differs(record!, face as Face) ? record! : [],
    );
    const message = `is read from its records, since OpenCascade does not follow them${other ? ` at ${shapes.originOf(other).title}` : ""}`;
    this.findings.push((reporter) => {
      if (isSame(found)) reporter.noteAt(origin, message);
      else
        reporter.warnAt(
          origin,
          `${message}: it holds ${rounded(ours.volume)}, and OpenCascade finds ${rounded(found)}`,
        );
    });
  }

  /** For faces beside one that the kernel has turned, where no second reading can take the place of the first. */
  private doubt(records: readonly StepRecord[], turned: StepRecord, second: SecondReading | undefined): void {
    const { shapes } = this;
    const reread = new Map([...(second?.faces ?? [])].map(([face, { record }]) => [record, face as Face]));
    const isSuspect = (record: StepRecord): boolean =>
      !second || second.unknown.has(record)
        ? this.facesOf(record).some(grazesPole)
        : this.differs(record, reread.get(record));
    const suspects = records.filter((record) => this.shapes.hasTwoSides(record) && isSuspect(record));
    this.findings.push((reporter) => {
      const cause = "OpenCascade has turned it over to match its neighbours";
      reporter.warnAt(shapes.originOf(turned), `does not face the way that the file says: ${cause}`);
      for (const record of suspects) reporter.damageAt(shapes.originOf(record), "may be the wrong part of its surface");
    });
  }
}
