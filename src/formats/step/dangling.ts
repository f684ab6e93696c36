// References to records that a file does not have. The kernel would follow them into nothing.
import { append } from "../../base/lookup.js";
import { type ExchangeFile, FACES, isOf, type RecordEdit, SHELLS, type StepRecord } from "./exchange-file.js";
import type { Origin, Reporter } from "./reporter.js";

/** The records that place a shape or give it a size. */
const SHAPING = /SHAPE_REPRESENTATION|SHAPE_DEFINITION_REPRESENTATION/;

/**
 * A file without the faces that need a missing record, each of which is reported. If a shape needs one in another way, as
 * for its placement or its unit, the file is refused.
 */
export function withoutDangling(file: ExchangeFile, reporter: Reporter): ExchangeFile {
  if (!file.hasDanglingReferences) return file;
  const at = ({ start }: StepRecord): Origin => ({ title: "", place: () => file.placeOf(start) });
  const users = new Map<number, StepRecord[]>();
  for (const record of file.records.values())
    for (const number of file.referencesOf(record)) append(users, number, record);
  const missing = [...users.keys()].filter((number) => number > 0 && !file.records.has(number));
  // For each damaged record: the missing one that it leads to.
  const causes = new Map(missing.map((number) => [number, number]));
  const shells = new Map<StepRecord, RecordEdit>();
  const harmful = new Set<number>();
  for (const [number, cause] of causes) {
    const record = file.records.get(number);
    if (record?.types.some((type) => SHAPING.test(type)))
      file.fail(`there is no record #${cause}`, users.get(cause)![0].start);
    for (const user of users.get(number) ?? []) {
      if (isOf(user, ...SHELLS)) {
        shells.set(user, { references: (numbers) => numbers.filter((own) => !causes.has(own)) });
        harmful.add(cause);
        const isFace = record && isOf(record, ...FACES);
        reporter.damageAt(at(isFace ? record : user), `face #${number} is left out: there is no record #${cause}`);
      } else if (!causes.has(user.number)) causes.set(user.number, cause);
    }
  }
  for (const number of missing.filter((own) => !harmful.has(own)))
    reporter.warnAt(at(users.get(number)![0]), `there is no record #${number}`);
  return file.edited(shells);
}
