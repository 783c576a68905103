import { closestName, unknownName } from '../expr/suggest.ts';
import type { Dictionary, Entry } from '../foam/dictionary.ts';
import type { Dimensions } from '../foam/dimensions.ts';
import type { CaseReport } from './report.ts';

/** A row of one of the tables from which the reader, its messages and docs/supported.md are made. */
export interface Row {
  /** Every spelling that selects it. */
  readonly names: readonly string[];
  readonly summary: string;
}

/** A row that is set up by the entries of a dictionary. */
export interface RowWithEntries extends Row {
  readonly required?: readonly string[];
  readonly optional?: readonly string[];
  /** Entries that OpenFOAM acts on and Millrace cannot. */
  readonly unsupported?: readonly string[];
}

export function namesOf(table: readonly Row[]): string[] {
  return table.flatMap((row) => row.names);
}

export function findRow<Found extends Row>(
  table: readonly Found[],
  name: string,
): Found | undefined {
  return table.find((row) => row.names.includes(name));
}

/** The row called `name`, or a refusal at `place` that lists them all. */
export function chooseRow<Found extends Row>(
  table: readonly Found[],
  name: string,
  what: string,
  place: { error(text: string): Error },
): Found {
  const row = findRow(table, name);
  if (row === undefined) throw place.error(unknownName(what, name, namesOf(table)));
  return row;
}

export function entriesOf(row: RowWithEntries): string[] {
  return [...(row.required ?? []), ...(row.optional ?? [])];
}

/** The first of several spellings that is present. */
export function findAny(dictionary: Dictionary, ...keywords: string[]): Entry | undefined {
  return keywords.map((keyword) => dictionary.find(keyword)).find(Boolean);
}

/** As `findAny`, but refuses by the first spelling when none is present. */
export function getAny(dictionary: Dictionary, ...keywords: [string, ...string[]]): Entry {
  return findAny(dictionary, ...keywords) ?? dictionary.get(keywords[0]);
}

/**
 * Judges the entries that a row does not read. Those that OpenFOAM would act on are refused, and so
 * is a misspelt optional one, whose default would otherwise stand in. The rest get a note.
 */
export function checkOtherEntries(
  dictionary: Dictionary,
  row: RowWithEntries,
  alsoKnown: Iterable<string>,
  report: CaseReport,
): void {
  const known = new Set([...entriesOf(row), ...alsoKnown]);
  const absent = (row.optional ?? []).filter((keyword) => !dictionary.has(keyword));
  const takes = `${row.names[0]} takes ${entriesOf(row).join(', ') || 'no entries'}.`;
  for (const entry of dictionary.entries) {
    if (known.has(entry.keyword)) continue;
    const meant = closestName(entry.keyword, absent);
    if (row.unsupported?.includes(entry.keyword)) {
      report.refuse(entry.refusal(`This entry is not supported. ${takes}`));
    } else if (meant === undefined) {
      report.note('ignored', entry, takes);
    } else {
      report.refuse(entry.refusal(`Unknown entry. Did you mean "${meant}"?`));
    }
  }
}

export function readPositive(entry: Entry, value = entry.dimensioned()): number {
  if (value > 0) return value;
  throw entry.error(`This must be above 0, but is ${value}.`);
}

export function between(
  place: { error(text: string): Error },
  value: number,
  least: number,
  most: number,
): number {
  if (value >= least && value <= most) return value;
  const range = most === Infinity ? `at least ${least}` : `from ${least} to ${most}`;
  throw place.error(`This must be ${range}, but is ${value}.`);
}

export function positiveIn(entry: Entry, dimensions: Dimensions): number {
  return readPositive(entry, entry.dimensioned(dimensions));
}

/** A number's dimensions, and its default if it may be left out. It must be above 0 unless `least` says otherwise. */
export interface ParameterRule {
  readonly dimensions?: Dimensions;
  readonly fallback?: number;
  readonly least?: number;
  readonly most?: number;
}

export function readParameters(
  dictionary: Dictionary,
  rules: Readonly<Record<string, ParameterRule>>,
): Record<string, number> {
  const read = (
    name: string,
    { dimensions, fallback, least, most = Infinity }: ParameterRule,
  ): number => {
    if (fallback !== undefined && !dictionary.has(name)) return fallback;
    const entry = dictionary.get(name);
    const value = entry.dimensioned(dimensions);
    return between(
      entry,
      least === undefined ? readPositive(entry, value) : value,
      least ?? 0,
      most,
    );
  };
  return Object.fromEntries(Object.entries(rules).map(([name, rule]) => [name, read(name, rule)]));
}
