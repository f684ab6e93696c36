import type { IndexedMesh } from "../mesh/indexed-mesh.js";

/** Collects lines of text as chunks of bytes, so that no file is ever one string. */
export class TextWriter {
  private readonly chunks: Uint8Array[] = [];
  private pending = "";

  line(text: string): void {
    this.pending += `${text}\n`;
    if (this.pending.length > 2 ** 16) this.flush();
  }

  /** A line for each point, with the fewest digits that give it back exactly. */
  points({ points }: IndexedMesh, before = "", after = ""): void {
    for (let at = 0; at < points.length; at += 3)
      this.line(`${before}${points[at]} ${points[at + 1]} ${points[at + 2]}${after}`);
  }

  private flush(): void {
    this.chunks.push(new TextEncoder().encode(this.pending));
    this.pending = "";
  }

  finish(): Uint8Array[] {
    this.flush();
    return this.chunks;
  }
}
