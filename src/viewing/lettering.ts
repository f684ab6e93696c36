/*
 * A stroke font, so that a PNG can hold text without a font on the machine. A glyph is some polylines with spaces
 * between them, and each point of a polyline is two digits, x and y:
 *
 *        x 0 . . . 4
 *      y 0 top of a capital
 *        2 top of a small letter
 *        6 baseline
 *        8 bottom of a descender
 */

/** The size of the font, in the units of the glyphs. */
export const EM = 10;
/** From one glyph to the next. Monospaced fonts have this width too, so one layout serves SVG and PNG. */
export const ADVANCE = 6;
const BASELINE = 6;

const GLYPHS = new Map([
  ...glyphsOf("0123456789", [
    "103041453616050110 2323",
    "112026 1636",
    "01103041420646",
    "0110304142334445361605 2333",
    "36300444",
    "400002324345361605",
    "30200205163645443303",
    "004016",
    "13020110304142331304051636454433",
    "16264441301001021343",
  ]),
  ...glyphsOf("ABCDEFGHIJKLM", [
    "062046 1434",
    "033342413000063645443303",
    "4130100105163645",
    "00304145360600",
    "40000646 0333",
    "400006 0333",
    "41301001051636454323",
    "0006 4046 0343",
    "1030 2026 1636",
    "4045361605",
    "0006 4004 1346",
    "000646",
    "0600234046",
  ]),
  ...glyphsOf("NOPQRSTUVWXYZ", [
    "06004640",
    "103041453616050110",
    "06003041423303",
    "103041453616050110 2447",
    "06003041423303 2346",
    "413010010213334445361605",
    "0040 2026",
    "000516364540",
    "002640",
    "0016223640",
    "0046 4006",
    "002340 2326",
    "00400646",
  ]),
  ...glyphsOf("abcdefghijklm", [
    "12324346 441405163645",
    "0006 0312324345361605",
    "421203051646",
    "4046 4332120305163645",
    "044443321203051646",
    "40302126 1242",
    "42473818 4332120305163645",
    "0006 0312324346",
    "122226 1636 2020",
    "2232372818 3030",
    "0006 3205 1446",
    "1020253646",
    "0602 03122326 23324346",
  ]),
  ...glyphsOf("nopqrstuvwxyz", [
    "0206 0312324346",
    "123243453616050312",
    "0208 0312324345361605",
    "4248 4332120305163645",
    "1216 143242",
    "4212031434453606",
    "10152636 0232",
    "0205163645 4246",
    "022642",
    "0216233642",
    "0246 4206",
    "0226 421808",
    "02420646",
  ]),
  ...glyphsOf(" !\"#$%&'()*+,-./", [
    "",
    "2024 2626",
    "1012 3032",
    "1016 3036 0242 0444",
    "4111021333443505 2026",
    "4006 0010110100 3545463635",
    "461211203132040516264444",
    "2022",
    "30121537",
    "10323517",
    "2125 0244 0442",
    "2125 0343",
    "252617",
    "1343",
    "2626",
    "4006",
  ]),
  ...glyphsOf(":;<=>?@[\\]^_`{|}~", [
    "2222 2626",
    "2222 252617",
    "410345",
    "0242 0444",
    "014305",
    "01103041422324 2626",
    "361605011030414424224242",
    "30101737",
    "0046",
    "10303717",
    "022042",
    "0747",
    "1021",
    "30212213242637",
    "2027",
    "10212233242617",
    "03123443",
  ]),
  // The symbols that the names of a solver's arrays often have.
  ...glyphsOf("°·μσετρφωΔ", [
    "1030321210",
    "2323",
    "0208 05163645 4246",
    "421203051626353322",
    "4212031434 14051646",
    "0242 222536",
    "080312324345361605",
    "123243453616050312 2028",
    "120305162524 2536454332",
    "20064620",
  ]),
]);
/** An empty box, for a character that the font lacks. */
const MISSING = "0040460600";

function glyphsOf(characters: string, glyphs: string[]): [string, string][] {
  return Array.from(characters, (character, k) => [character, glyphs[k]]);
}

/** A letter with an accent is drawn without it. */
function glyphOf(character: string): string {
  return GLYPHS.get(character) ?? GLYPHS.get(character.normalize("NFKD").replace(/\p{M}/gu, "")) ?? MISSING;
}

/** The segments of a text, each as x and y of both ends, measured from the start of its baseline. y goes down. */
export function* strokesOf(text: string): Generator<number[]> {
  for (const [place, character] of [...text].entries()) {
    for (const polyline of glyphOf(character).split(" ")) {
      const numbers = Array.from(polyline, (digit, k) => Number(digit) + (k % 2 === 0 ? ADVANCE * place : -BASELINE));
      for (let at = 0; at + 4 <= numbers.length; at += 2) yield numbers.slice(at, at + 4);
    }
  }
}
