// From a click on a face to a dart, and from a dart to the marks that show it.
import { DipusError } from "../../base/errors.js";
import { counted, pointText } from "../../base/words.js";
import { between, distance, mean, type Vec } from "../../geometry/vector.js";
import { POLYGON } from "../../gmap/gmap.js";
import { orbitOf } from "../../gmap/orbits.js";
import { sheetAt } from "../../gmap/sheets.js";
import { inMesh } from "../../viewing/scene.js";
import type { Scenery } from "../../viewing/scenery.js";

export interface Picked {
  dart: number;
  /** Where each link leads. */
  links: number[];
  text: string;
  /** In the scene: the triangle of the dart's vertex, half its edge and its face's centre. */
  flag: number[];
  /** Segments through the middle of its sheet. */
  trace: Float32Array;
}

/** The dart of a face that is drawn nearest to a point of the scene. */
export function dartNear(scenery: Scenery, face: number, point: Vec, isApart: boolean): number {
  const darts = orbitOf(scenery.map, face, POLYGON);
  const gaps = scenery.placesIn(darts, isApart).map((place) => distance(place, inMesh(scenery, point)));
  return darts[gaps.reduce((best, gap, k) => (gap < gaps[best] ? k : best), 0)];
}

function traceOf(scenery: Scenery, dart: number): { trace: Float32Array; text: string } {
  const { map } = scenery;
  const middleOf = (own: number): Vec => scenery.inScene(between(map.point(own), map.point(map.alpha(0, own)), 0.5));
  try {
    const { darts, slices } = sheetAt(map, dart);
    const ends = Array.from(darts).flatMap((own) => {
      const across = map.alpha(1, map.alpha(0, map.alpha(1, own)));
      return own < across && own < map.alpha(0, own) ? [...middleOf(own), ...middleOf(across)] : [];
    });
    return { trace: Float32Array.from(ends), text: `A sheet of ${counted(slices.length, "cell")}` };
  } catch (error) {
    if (error instanceof DipusError) return { trace: new Float32Array(0), text: `No sheet: ${error.message}` };
    throw error;
  }
}

export function pickOf(scenery: Scenery, dart: number, isApart: boolean, wantsSheet: boolean): Picked {
  const { map } = scenery;
  const darts = orbitOf(map, dart, POLYGON);
  const places = isApart ? scenery.placesIn(darts, true) : Array.from(darts, (own) => map.point(own));
  const [own, other] = [dart, map.alpha(0, dart)].map((end) => places[darts.indexOf(end)]);
  return {
    dart,
    links: [0, 1, 2, 3].slice(0, map.dimension + 1).map((label) => map.alpha(label, dart)),
    flag: [own, between(own, other, 0.5), mean(places)].flatMap((point) => scenery.inScene(point)),
    ...(wantsSheet
      ? traceOf(scenery, dart)
      : {
          trace: new Float32Array(0),
          text: `Dart ${dart} at ${pointText(map.point(dart).map((x) => +x.toPrecision(4)))}`,
        }),
  };
}
