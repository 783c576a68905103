import type { OutputFile } from './case-files.ts';
import type { Dictionary } from './dictionary.ts';
import { formatDimensions } from './dimensions.ts';
import type { Dimensions } from './dimensions.ts';
import { fieldClass } from './field.ts';
import type { FieldLocation, FieldType } from './field.ts';
import { dictionaryFile, fieldValues } from './write-dictionary.ts';
import type { Content, Entries, EntryValue } from './write-dictionary.ts';
import { DEFAULT_FORMAT } from './write-format.ts';

export interface PatchOutput {
  readonly name: string;
  /** The patch's entry as it was read, which is carried over. */
  readonly original?: Dictionary;
  /** Replace or add to the original's entries; an undefined value removes one. */
  readonly entries?: Entries;
  /** The values on the patch's faces, written as its `value`. */
  readonly value?: Float64Array;
}

export interface FieldOutput {
  readonly type: FieldType;
  readonly location: FieldLocation;
  readonly dimensions: Dimensions;
  readonly internal: Float64Array;
  readonly patches: readonly PatchOutput[];
  /** Keeps all 64 bits of the values, whatever the format's precision. */
  readonly exact?: boolean;
  /** Further entries, written before `internalField`. */
  readonly extra?: Entries;
}

function patchContent({ original, entries, value }: PatchOutput, field: FieldOutput): Content {
  const content = new Map<string, EntryValue | undefined>();
  for (const entry of original?.entries ?? []) content.set(entry.keyword, entry);
  for (const [keyword, given] of Object.entries(entries ?? {})) content.set(keyword, given);
  if (value !== undefined) content.set('value', fieldValues(field.type, value, field));
  return content;
}

/** A field file. Throws a `RangeError` at once, before any byte is made, if a value is not finite. */
export function fieldFile(path: string, field: FieldOutput, format = DEFAULT_FORMAT): OutputFile {
  const content: Entries = {
    dimensions: formatDimensions(field.dimensions),
    ...field.extra,
    internalField: fieldValues(field.type, field.internal, field),
    boundaryField: new Map(field.patches.map((patch) => [patch.name, patchContent(patch, field)])),
  };
  return dictionaryFile(path, content, format, fieldClass(field.location, field.type));
}
