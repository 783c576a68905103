import type { CaseFiles, OutputFile } from '../foam/case-files.ts';
import { COMPONENTS, readField, readValues, type ParsedField } from '../foam/field.ts';
import type { PolyMesh } from '../foam/poly-mesh.ts';
import { fileExists, readBytes } from '../foam/read-bytes.ts';
import { readDictionary } from '../foam/read-dictionary.ts';
import { fieldFile } from '../foam/write-field.ts';
import { DEFAULT_FORMAT, type WriteFormat } from '../foam/write-format.ts';
import { computeGeometry } from './geometry.ts';
import { readRegions, type Assignment, type Region } from './set-fields-regions.ts';

export interface SetFieldsOptions {
  /** The time folder whose fields are set. */
  readonly time?: string;
  readonly format?: WriteFormat;
}

export interface SetFieldsResult {
  readonly files: OutputFile[];
  /** How many cells or boundary faces each region holds. None is usually a mistake. */
  readonly regions: { name: string; cells: number; faces: number }[];
}

interface EditedField extends ParsedField {
  /** For each patch, its values if they have been set. */
  readonly patchValues: (Float64Array | undefined)[];
}

/** Applies `system/setFieldsDict`, and returns the files to write. It writes nothing itself. */
export async function setFields(
  files: CaseFiles,
  mesh: PolyMesh,
  { time = '0', format = DEFAULT_FORMAT }: SetFieldsOptions = {},
): Promise<SetFieldsResult> {
  const regions = readRegions(await readDictionary(files, 'system/setFieldsDict'));
  const context = { files, mesh, geometry: computeGeometry(mesh) };
  const fields = new Map<string, EditedField>();
  const result: SetFieldsResult = { files: [], regions: [] };
  for (const region of regions) {
    const selected = await region.select(context);
    result.regions.push({
      name: region.name,
      cells: 0,
      faces: 0,
      [region.target]: selected.length,
    });
    for (const assignment of region.assignments) {
      const field = fields.get(assignment.field) ?? (await load(files, mesh, time, assignment));
      fields.set(assignment.field, field);
      assign(field, mesh, region.target, selected, assignment);
    }
  }
  for (const [name, field] of fields) {
    const path = `${time}/${name}`;
    // A plain file left beside a zipped one would be read in its place.
    const compress = format.compress && (await files.open(path)) === undefined;
    result.files.push(editedFile(path, field, mesh, { ...format, compress }));
  }
  result.files.push(...(await untouchedOriginals(files, time, new Set(fields.keys()))));
  return result;
}

async function load(
  files: CaseFiles,
  mesh: PolyMesh,
  time: string,
  { field, error }: Assignment,
): Promise<EditedField> {
  if (/[/\\]/.test(field)) throw error(`"${field}" is not the name of a field.`);
  for (const path of [`${time}/${field}`, `${time}/${field}.orig`, `${time}.orig/${field}`]) {
    if (!(await fileExists(files, path))) continue;
    return { ...(await readField(files, path, mesh, { location: 'vol' })), patchValues: [] };
  }
  throw error(`There is no field ${time}/${field} to set.`);
}

function assign(
  field: EditedField,
  mesh: PolyMesh,
  target: Region['target'],
  selected: Int32Array | number[],
  { field: name, value, error }: Assignment,
): void {
  const width = COMPONENTS[field.type];
  if (value.length !== width)
    throw error(`${name} is a ${field.type} field; this value is not one.`);
  if (target === 'cells') for (const cell of selected) field.internal.set(value, width * cell);

  mesh.patches.forEach(({ start, size }, index) => {
    const condition = field.patches[index];
    const stored = condition.find('value');
    // A patch that stores no value takes it from its cells whenever it is read.
    if (stored === undefined || (target === 'cells' && condition.word('type') !== 'calculated'))
      return;
    const values = (field.patchValues[index] ??= readValues(stored, field.type, size).slice());
    if (target === 'cells') {
      mesh.owner.subarray(start, start + size).forEach((cell, face) => {
        values.set(field.internal.subarray(width * cell, width * (cell + 1)), width * face);
      });
      return;
    }
    for (const face of selected) {
      if (face >= start && face < start + size) values.set(value, width * (face - start));
    }
  });
}

function editedFile(
  path: string,
  field: EditedField,
  mesh: PolyMesh,
  format: WriteFormat,
): OutputFile {
  const patches = mesh.patches.map(({ name }, index) => ({
    name,
    original: field.patches[index],
    value: field.patchValues[index],
  }));
  const referenceLevel = field.dictionary.findLiteral('referenceLevel');
  return fieldFile(path, { ...field, patches, exact: true, extra: { referenceLevel } }, format);
}

/** A new time folder hides its `.orig`, so the rest of that comes along. */
async function untouchedOriginals(
  files: CaseFiles,
  time: string,
  written: ReadonlySet<string>,
): Promise<OutputFile[]> {
  if ((await files.list(time)).length > 0) return [];
  const copies: OutputFile[] = [];
  const pending = [''];
  for (const folder of pending) {
    for (const { name, isFolder } of await files.list(`${time}.orig${folder}`)) {
      const path = `${folder}/${name.replace(/\.gz$/, '')}`;
      if (isFolder) pending.push(`${folder}/${name}`);
      if (isFolder || written.has(path.slice(1))) continue;
      const bytes = await readBytes(files, `${time}.orig${path}`);
      if (bytes !== undefined) copies.push({ path: time + path, content: [bytes] });
    }
  }
  return copies;
}
