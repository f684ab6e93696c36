// The mesh in three.js. It draws only when something has changed.
import * as three from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { LineMaterial } from "three/addons/lines/LineMaterial.js";
import { LineSegments2 } from "three/addons/lines/LineSegments2.js";
import { LineSegmentsGeometry } from "three/addons/lines/LineSegmentsGeometry.js";
import type { Vec } from "../../geometry/vector.js";
import { INK } from "../../viewing/palette.js";
import type { Inspected } from "../engine/inspector.js";
import type { Overlay } from "../engine/overlays.js";
import type { Picked } from "../engine/picking.js";

/** With a point, the dart is any of the face that was hit. */
export interface Click {
  dart: number;
  point?: Vec;
}

const MARK = 0xff7a00;
/** Past so many segments, lines are one pixel wide, which is far faster. */
const MOST_WIDE_LINES = 20_000;
/** The opacity of an overlay where the mesh is in front of it. */
const HIDDEN_OPACITY = 0.4;
/** A cell that the view closes in on has so many times its own width around it, for its neighbours. */
const SURROUNDINGS = 3.2;

/** The light is that of `lightOn`, so that the view and its pictures look alike. */
const SURFACE = new three.ShaderMaterial({
  vertexShader: `varying vec3 tint, place;
    void main() { tint = color; place = (modelViewMatrix * vec4(position, 1)).xyz; gl_Position = projectionMatrix * vec4(place, 1); }`,
  fragmentShader: `varying vec3 tint, place;
    void main() { gl_FragColor = vec4(tint * (0.68 + 0.36 * abs(dot(normalize(cross(dFdx(place), dFdy(place))), vec3(-0.3, 0.5, 0.81)))), 1); }`,
  ...{
    vertexColors: true,
    side: three.DoubleSide,
    polygonOffset: true,
    polygonOffsetFactor: 1.5,
    polygonOffsetUnits: 2,
  },
});

function geometryOf(points: Float32Array): three.BufferGeometry {
  return new three.BufferGeometry().setAttribute("position", new three.BufferAttribute(points, 3));
}

function linesOf(points: Float32Array, color: number, linewidth: number, depthTest = true): three.Object3D {
  if (points.length > 6 * MOST_WIDE_LINES)
    return new three.LineSegments(geometryOf(points), new three.LineBasicMaterial({ color, depthTest }));
  return new LineSegments2(
    new LineSegmentsGeometry().setPositions(points),
    new LineMaterial({ color, linewidth, depthTest }),
  );
}

function dotsOf(points: Float32Array, color: number, size: number, depthTest = true): three.Object3D {
  const material = new three.PointsMaterial({ color, size, depthTest, sizeAttenuation: false });
  material.onBeforeCompile = (shader): void => {
    shader.fragmentShader = shader.fragmentShader.replace(
      "void main() {",
      "$& if (length(gl_PointCoord - 0.5) > 0.5) discard;",
    );
  };
  return new three.Points(geometryOf(points), material);
}

/** It is drawn twice: faintly everywhere, and in full where nothing hides it. A later `place` is on top. */
function objectsOf({ shape, points, colour }: Overlay, place: number): three.Object3D[] {
  return [false, true].map((depthTest) => {
    const object =
      shape === "dots"
        ? dotsOf(points, colour, 11, depthTest)
        : linesOf(points, colour, shape === "lines" ? 3 : 1, depthTest);
    const { material } = object as three.Mesh<three.BufferGeometry, three.Material>;
    Object.assign(material, { transparent: true, depthWrite: false, opacity: depthTest ? 1 : HIDDEN_OPACITY });
    return Object.assign(object, { renderOrder: 1 + place });
  });
}

/** It is put behind the faces that it lies on. */
function outlineOf(triangles: Float32Array): three.Object3D {
  const glass = new three.MeshBasicMaterial({
    ...{ color: 0x5d7fa8, side: three.DoubleSide, forceSinglePass: true, transparent: true, opacity: 0.09 },
    ...{ depthWrite: false, polygonOffset: true, polygonOffsetFactor: 3, polygonOffsetUnits: 8 },
  });
  return new three.Mesh(geometryOf(triangles), glass);
}

/** Materials that are no longer used. Each goes only once its successor is drawn, or their shader would be compiled again. */
const spent: three.Material[] = [];

function refill(group: three.Group, objects: three.Object3D[]): void {
  for (const { geometry, material } of group.children as three.Mesh<three.BufferGeometry, three.Material>[]) {
    geometry.dispose();
    if (material !== SURFACE) spent.push(material);
  }
  group.clear();
  for (const object of objects) group.add(object);
}

export class Viewport {
  private readonly renderer: three.WebGLRenderer;
  private readonly camera = new three.OrthographicCamera(-1, 1, 1, -1, -10, 20);
  private readonly orbit: OrbitControls;
  private readonly mesh = new three.Group();
  private readonly marks = new three.Group();
  private readonly scene = new three.Scene().add(this.mesh, this.marks);
  private buffers?: Inspected;
  private isDue = false;

  /** `onClick` is told of a click that was no drag. It throws if the browser has no WebGL. */
  constructor(
    private readonly canvas: HTMLCanvasElement,
    onClick: (hit: Click | undefined, event: MouseEvent) => void,
  ) {
    this.renderer = new three.WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.camera.up.set(0, 0, 1);
    this.orbit = Object.assign(new OrbitControls(this.camera, canvas), { zoomToCursor: true });
    this.orbit.addEventListener("change", () => this.redraw());
    new ResizeObserver(() => this.resize()).observe(canvas);
    let pressed = [0, 0];
    canvas.addEventListener("pointerdown", ({ x, y }) => (pressed = [x, y]));
    canvas.addEventListener(
      "click",
      (event) => Math.hypot(event.x - pressed[0], event.y - pressed[1]) < 4 && onClick(this.hitAt(event), event),
    );
  }

  /** The direction from the mesh to the eye. */
  get eye(): Vec {
    return this.camera.position.clone().sub(this.orbit.target).toArray();
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const reach = 1.05 / (Math.min(width, height) || 1);
    Object.assign(this.camera, {
      left: -reach * width,
      right: reach * width,
      top: reach * height,
      bottom: -reach * height,
    });
    this.camera.updateProjectionMatrix();
    this.renderer.setDrawingBufferSize(width, height, devicePixelRatio);
    this.redraw();
  }

  private redraw(): void {
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => {
      this.isDue = false;
      this.renderer.render(this.scene, this.camera);
      for (const material of spent.splice(0)) material.dispose();
    });
  }

  private hitAt({ offsetX, offsetY }: MouseEvent): Click | undefined {
    const { camera, canvas, buffers } = this;
    const caster = new three.Raycaster();
    caster.setFromCamera(
      new three.Vector2((2 * offsetX) / canvas.clientWidth - 1, 1 - (2 * offsetY) / canvas.clientHeight),
      camera,
    );
    caster.ray.recast(-10);
    caster.params.Points.threshold = (8 * (camera.top - camera.bottom)) / camera.zoom / canvas.clientHeight;
    const [face, dot] = this.mesh.children.slice(0, 2).map((object) => caster.intersectObject(object).at(0));
    if (face) return { dart: buffers!.darts[face.faceIndex!], point: face.point.toArray() };
    return dot && { dart: buffers!.dots.darts[dot.index!] };
  }

  fit(): void {
    const [x, y, z] = this.buffers?.eye ?? [0, 0, 1];
    // From straight above, this says which way is up.
    this.camera.position.set(x, y - 1e-4, z).multiplyScalar(5);
    this.camera.zoom = 1;
    this.orbit.target.set(0, 0, 0);
    this.orbit.update();
    this.resize();
  }

  /** Fills the view with a ball of the scene, or without one with the whole mesh. The eye keeps its direction. */
  closeIn(ball?: { centre: Vec; radius: number }): void {
    const target = new three.Vector3(...(ball?.centre ?? [0, 0, 0]));
    this.camera.position.add(target).sub(this.orbit.target);
    this.orbit.target.copy(target);
    this.camera.zoom = ball?.radius ? Math.max(1, 1 / (SURROUNDINGS * ball.radius)) : 1;
    this.orbit.update();
    this.resize();
  }

  show(buffers: Inspected): void {
    const { triangles, colours, edges, lines, dots, darts, overlays = [], outline } = (this.buffers = buffers);
    const surface = geometryOf(triangles).setAttribute("color", new three.BufferAttribute(colours, 3, true));
    const sparseness = (count: number): number => Math.min(1, 60 / Math.sqrt(count));
    const pen = new three.LineBasicMaterial({
      color: INK,
      transparent: true,
      opacity: Math.max(0.15, 0.8 * sparseness(darts.length)),
    });
    refill(this.mesh, [
      new three.Mesh(surface, SURFACE),
      dotsOf(dots.points, INK, 7 * sparseness(12 * dots.darts.length)),
      new three.LineSegments(geometryOf(edges), pen),
      ...lines.map(({ colour, points }) => linesOf(points, colour, 1 + 1.5 * sparseness(points.length))),
      ...(outline ? [outlineOf(outline)] : []),
      ...overlays.flatMap(objectsOf),
    ]);
    this.redraw();
  }

  /** Marks show through the mesh. */
  mark(picks: readonly Picked[]): void {
    const objects = picks.flatMap(({ flag, trace }) => {
      if (trace.length > 0) return [linesOf(trace, MARK, 2.5, false)];
      const paint = new three.MeshBasicMaterial({
        color: MARK,
        side: three.DoubleSide,
        transparent: true,
        opacity: 0.6,
        depthTest: false,
      });
      const points = Float32Array.from(flag);
      return [
        new three.Mesh(geometryOf(points), paint),
        linesOf(points.slice(0, 6), MARK, 5, false),
        dotsOf(points.slice(0, 3), MARK, 12, false),
      ];
    });
    for (const object of objects) object.renderOrder = 1;
    refill(this.marks, objects);
    this.redraw();
  }
}
