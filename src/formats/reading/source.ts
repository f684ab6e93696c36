// The files that one mesh is read from.
import { DipusError } from "../../base/errors.js";
import { toUtf8 } from "../../base/text.js";
import { grouped } from "../../base/words.js";
import { FREE_EXPANSION, MAX_EXPANSION, MAX_FILE_BYTES } from "../limits.js";
import { gunzip, gunzippedSize, MAX_INFLATION } from "./inflate.js";
import { Scanner } from "./scanner.js";

/** Gives the bytes of the file at a path, or nothing if there is no such file. */
export type FileReader = (path: string) => Uint8Array | undefined;

/** The path that one file means by another. */
export function besides(file: string, path: string): string {
  return /^([/\\]|[a-z]:)/i.test(path) ? path : file.replace(/[^/\\]*$/, "") + path;
}

function checkSize(size: number, file: string): void {
  if (size > MAX_FILE_BYTES) throw new DipusError("limit", `${file}: error: a mesh file may have 2 GiB at most`);
}

export class FileSource {
  private readonly scanners: Scanner[] = [];
  private readonly others = new Map<string, Uint8Array | undefined>();
  private size = 0;
  private unpacked = 0;

  constructor(
    readonly bytes: Uint8Array,
    readonly file: string,
    private readonly readFile?: FileReader,
  ) {
    checkSize((this.size = bytes.length), file);
  }

  /** The main file as text in any encoding, which may have binary stretches. */
  scan(punctuation?: string): Scanner {
    const scanner = new Scanner(toUtf8(this.bytes), this.file, punctuation);
    if (scanner.bytes.every((byte) => byte <= 32)) this.fail("the file is empty");
    return this.watch(scanner);
  }

  scanBinary(): Scanner {
    return Object.assign(new Scanner(this.bytes, this.file), { countsBytes: true });
  }

  watch<S extends Scanner>(scanner: S): S {
    this.scanners.push(scanner);
    return scanner;
  }

  get guessedEncoding(): boolean {
    return this.scanners.some(({ guessed }) => guessed);
  }

  other(path: string): Uint8Array | undefined {
    if (!this.readFile) this.fail(`this mesh needs the file ${path}, and no way to read other files was given`);
    if (!this.others.has(path)) {
      const bytes = this.readFile(path);
      checkSize(bytes?.length ?? 0, path);
      this.size += bytes?.length ?? 0;
      this.others.set(path, bytes);
    }
    return this.others.get(path);
  }

  otherGzipped(path: string): Uint8Array | undefined {
    const packed = this.other(path);
    if (!packed) return undefined;
    const scanner = Object.assign(new Scanner(packed, path), { countsBytes: true });
    checkSize(gunzippedSize(packed), path);
    if (gunzippedSize(packed) <= MAX_INFLATION * packed.length) this.unpack(gunzippedSize(packed), scanner);
    return gunzip(packed) ?? scanner.fail("the compressed data is cut short or damaged");
  }

  /** Accounts for bytes that a few in the file stand for, before they are made. */
  unpack(bytes: number, scanner: Scanner, at = scanner.tokenAt): void {
    const limit = FREE_EXPANSION + MAX_EXPANSION * this.size;
    if ((this.unpacked += bytes) <= limit) return;
    const cause = `this unpacks to more than ${grouped(limit)} bytes, which is the limit for a file of its size`;
    scanner.fail(cause, at, "limit");
  }

  fail(cause: string): never {
    throw new DipusError("format", `${this.file}: error: ${cause}`);
  }
}
