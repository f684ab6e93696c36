/** The format of a file that holds a B-rep, by its name. */
export function brepFormatOf(file: string): "xml" | "step" | undefined {
  return /\.xml$/i.test(file) ? "xml" : /\.ste?p$/i.test(file) ? "step" : undefined;
}
