// A scene as the arrays that a graphics card takes.
import { IntList, RealList } from "../../base/lists.js";
import type { Vec } from "../../geometry/vector.js";
import { channelsOf } from "../../viewing/palette.js";
import { cornersOf, type Scene, tilesOf, trianglesOf, usualEye } from "../../viewing/scene.js";

export interface Buffers extends Pick<Scene, "lines" | "dots" | "legend" | "note"> {
  triangles: Float32Array;
  /** Red, green and blue at each corner of each triangle. */
  colours: Uint8Array;
  /** A dart of each triangle's face. */
  darts: Int32Array;
  edges: Float32Array;
  eye: Vec;
}

export function buffersOf(scene: Scene): Buffers {
  const triangles = new RealList();
  const edges = new RealList();
  const colours = new IntList();
  const darts = new IntList();
  const put = (list: { push(number: number): void }, numbers: readonly number[]): void => {
    for (let c = 0; c < 3; c++) list.push(numbers[c]);
  };
  for (const [face, dart] of scene.darts.entries()) {
    for (const tile of tilesOf(scene, face)) {
      const channels = channelsOf(tile.colour);
      for (const triangle of trianglesOf(tile.corners)) {
        darts.push(dart);
        for (const corner of triangle) {
          put(triangles, corner);
          put(colours, channels);
        }
      }
    }
    // Where darts are drawn, their links are the edges.
    const corners = scene.dots.darts.length > 0 ? [] : cornersOf(scene, face);
    for (let k = 0; k < 2 * corners.length; k++) put(edges, corners[((k + 1) >> 1) % corners.length]);
  }
  const { lines, dots, legend, note } = scene;
  return {
    triangles: Float32Array.from(triangles.view()),
    colours: Uint8Array.from(colours.view()),
    darts: darts.view().slice(),
    edges: Float32Array.from(edges.view()),
    eye: usualEye(scene),
    ...{ lines, dots, legend, note },
  };
}
