import { inflateSync } from "node:zlib";

/** Reads a PNG of eight bits a channel, with or without alpha. */
export function pixelsOf(png) {
  const [file, parts] = [Buffer.from(png), []];
  const [width, height, channels] = [file.readUInt32BE(16), file.readUInt32BE(20), file[25] === 6 ? 4 : 3];
  for (let at = 8; at < file.length; at += file.readUInt32BE(at) + 12)
    if (file.toString("latin1", at + 4, at + 8) === "IDAT")
      parts.push(file.subarray(at + 8, at + 8 + file.readUInt32BE(at)));
  const [data, stride] = [inflateSync(Buffer.concat(parts)), channels * width + 1];
  for (let at = 0; at < data.length; at++) {
    const column = at % stride;
    if (column === 0) continue;
    const [left, up] = [column > channels ? data[at - channels] : 0, data[at - stride] ?? 0];
    const corner = column > channels ? (data[at - stride - channels] ?? 0) : 0;
    const paeth = () =>
      [left, up, corner].reduce((a, b) =>
        Math.abs(left + up - corner - b) < Math.abs(left + up - corner - a) ? b : a,
      );
    const filter = data[at - column];
    data[at] += filter === 4 ? paeth() : [0, left, up, (left + up) >> 1][filter];
  }
  /** At shares of the width and the height. */
  const at = (x, y) => {
    const start = Math.floor(y * height) * stride + 1 + channels * Math.floor(x * width);
    return [...data.subarray(start, start + channels)];
  };
  return { width, height, at };
}
