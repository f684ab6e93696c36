// Units of length, by their symbols.

export const UNITS = {
  um: { millimetres: 0.001, name: "micrometres" },
  mm: { millimetres: 1, name: "millimetres" },
  cm: { millimetres: 10, name: "centimetres" },
  m: { millimetres: 1000, name: "metres" },
  km: { millimetres: 1e6, name: "kilometres" },
  in: { millimetres: 25.4, name: "inches" },
  ft: { millimetres: 304.8, name: "feet" },
};

export type Unit = keyof typeof UNITS;

/** The unit that is so many millimetres long, to within a share. */
export function unitOf(millimetres: number, share = 1e-6): Unit | undefined {
  return (Object.keys(UNITS) as Unit[]).find(
    (unit) => Math.abs(Math.log(millimetres / UNITS[unit].millimetres)) <= share,
  );
}
