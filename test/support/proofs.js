// A short way to prove some statements.
import { Rules } from "../../src/api/index.js";

export const SETS = `import "refine"
  face patterns none {}
  volume patterns noVolumes {}
  face patterns whole {
    pattern three { corner a(0,0) b(1,0) c(0,1); face a b c }
    pattern four { corner a(0,0) b(1,0) c(1,1) d(0,1); face a b c d }
  }`;

/** Statements as a program, which has a parameter `size`, with a proof that calls it. */
export const provingText = (given, statements, declarations = "", last = "") =>
  `program main(size: real = 1) {\n${statements}\n}\nverify v { given ${given}; main; ${last} }\n${SETS}\n${declarations}`;

export const proofOf = (...parts) => Rules.load(provingText(...parts), { name: "a.rules" }).verify().proofs[0];
