// The controls of the cut plane. It keeps the cells behind it, so its normal points at those that are taken away.
import { norm, scale, unit, type Vec } from "../../geometry/vector.js";
import type { Staging } from "../../viewing/scenery.js";
import { byId } from "./dom.js";
import type { Viewport } from "./viewport.js";

/** Each takes away the side that the eye is usually on. */
const AXES: Record<string, Vec> = { x: [1, 0, 0], y: [0, -1, 0], z: [0, 0, 1] };

export class CutPlane {
  private readonly choice = byId<HTMLSelectElement>("cut");
  private readonly share = byId<HTMLInputElement>("share");
  private readonly fields = ["x", "y", "z"].map((axis) => byId<HTMLInputElement>(`normal-${axis}`));

  constructor(viewport: Viewport | undefined, onChange: () => void) {
    const turn = (normal?: Vec): void => {
      if (normal) this.setNormal(normal);
      this.choice.value = "any";
      onChange();
    };
    const faceEye = (): void => turn(unit(viewport?.eye ?? [1, -1, 1]));
    this.choice.addEventListener("input", () => {
      if (this.choice.value === "any") return faceEye();
      this.setNormal(AXES[this.choice.value] ?? this.normal);
      onChange();
    });
    this.share.oninput = onChange;
    for (const field of this.fields) field.oninput = (): void => turn();
    byId("face-eye").onclick = faceEye;
    byId("flip").onclick = (): void => {
      this.share.valueAsNumber = 1 - this.share.valueAsNumber;
      turn(scale(this.normal, -1));
    };
  }

  private get normal(): Vec {
    return this.fields.map(({ valueAsNumber }) => valueAsNumber || 0) as Vec;
  }

  private setNormal(normal: Vec): void {
    this.fields.forEach((field, k) => (field.valueAsNumber = +normal[k].toFixed(2) || 0));
  }

  get cut(): Staging["cut"] {
    const isOn = this.choice.value !== "" && norm(this.normal) > 0;
    return isOn ? { along: this.normal, share: this.share.valueAsNumber } : undefined;
  }

  /** Through the middle along an axis, or with "" no cut. */
  reset(axis: string): void {
    this.choice.value = axis;
    this.share.value = "0.5";
    this.setNormal(AXES[axis] ?? AXES.x);
  }
}
