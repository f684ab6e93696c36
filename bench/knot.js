/** A tube around a trefoil knot in 2 * along * around triangles, as the text of an OBJ file. */
export function knot(along = 200, around = 30) {
  const spine = (t) => [
    (2 + Math.cos(3 * t)) * Math.cos(2 * t),
    (2 + Math.cos(3 * t)) * Math.sin(2 * t),
    1.5 * Math.sin(3 * t),
  ];
  const cross = (a, b) => [0, 1, 2].map((c) => a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3]);
  const unit = (a) => a.map((x) => x / Math.hypot(...a));
  const number = (i, j) => 1 + (i % along) * around + (j % around);
  const [points, faces] = [[], []];
  for (let i = 0; i < along; i++) {
    const t = (2 * Math.PI * i) / along;
    const centre = spine(t);
    const tangent = unit(spine(t + 1e-6).map((x, c) => x - centre[c]));
    const side = unit(cross(tangent, [0, 0, 1]));
    const up = cross(tangent, side);
    for (let j = 0; j < around; j++) {
      const s = (2 * Math.PI * j) / around;
      points.push(`v ${centre.map((x, c) => x + 0.55 * (Math.cos(s) * side[c] + Math.sin(s) * up[c])).join(" ")}`);
      faces.push(`f ${number(i, j)} ${number(i, j + 1)} ${number(i + 1, j + 1)}`);
      faces.push(`f ${number(i, j)} ${number(i + 1, j + 1)} ${number(i + 1, j)}`);
    }
  }
  return `${[...points, ...faces].join("\n")}\n`;
}
