import type { Case, PatchEntry, TimeControls } from '../case/case.ts';
import { restartFiles } from '../case/restart.ts';
import { fieldPath } from '../case/start.ts';
import { units } from '../case/units.ts';
import { pointsFile } from '../foam/write-poly-mesh.ts';
import type { CaseFiles, OutputFile } from '../foam/case-files.ts';
import type { Dictionary } from '../foam/dictionary.ts';
import { COMPONENTS, readField, readValues, type FieldType } from '../foam/field.ts';
import type { Patch, PolyMesh } from '../foam/poly-mesh.ts';
import { fieldFile } from '../foam/write-field.ts';
import type { WriteFormat } from '../foam/write-format.ts';
import type { FlowFields } from '../integrators/solver-types.ts';
import type { Moment } from './time-control.ts';
import { withExactFields } from './exact-fields.ts';
import { flowFields } from './outputs/fields.ts';
import type { Field } from './types.ts';

/** OpenFOAM wants every field to repeat these types of the mesh's patches. */
const constraintTypes = new Set(['empty', 'cyclic', 'wedge', 'symmetry', 'symmetryPlane']);

export function writeFormat(
  controls: Pick<TimeControls, 'writeFormat' | 'writePrecision' | 'writeCompression'>,
): WriteFormat {
  return {
    binary: controls.writeFormat === 'binary',
    precision: controls.writePrecision,
    compress: controls.writeCompression,
  };
}

/** All that a time folder holds. `derived` are the fields of function objects. */
export function* timeFolderFiles(
  solved: Case,
  moment: Moment,
  state: FlowFields,
  derived: readonly Field[],
): Iterable<OutputFile> {
  const { problem } = solved;
  const { mesh } = problem;
  const format = writeFormat(solved.controls);
  const entries = new Map<string, readonly PatchEntry[]>(Object.entries(solved.patchEntries));
  for (const field of [...flowFields(problem, state), ...derived]) {
    yield cellFieldFile(moment.name, field, mesh, entries.get(field.name), format);
  }
  const dimensions = problem.models?.some(({ compressible }) => compressible)
    ? units.massFlow
    : units.volumeFlow;
  if (problem.written?.velocity !== null)
    yield fluxFile(moment.name, state.flux, dimensions, mesh, format);
  if (state.points) yield pointsFile(state.points, format, `${moment.name}/polyMesh`);
  yield* restartFiles(moment.name, withExactFields(state, solved), moment);
}

function cellFieldFile(
  folder: string,
  field: Field,
  mesh: PolyMesh,
  entries: readonly PatchEntry[] | undefined,
  format: WriteFormat,
): OutputFile {
  const patches = mesh.patches.map((patch, index) => {
    const value = patchSlice(field.boundary, field.components, patch, mesh);
    if (!entries) return calculatedPatch(patch, value);
    const { entries: original, hasValue } = entries[index];
    return { name: patch.name, original, value: hasValue ? value : undefined };
  });
  const { dimensions, cells: internal } = field;
  const type = fieldType(field.components);
  const content = { type, location: 'vol', dimensions, internal, patches } as const;
  return fieldFile(`${folder}/${field.name}`, content, format);
}

function fluxFile(
  folder: string,
  flux: Float64Array,
  dimensions: Field['dimensions'],
  mesh: PolyMesh,
  format: WriteFormat,
): OutputFile {
  const content = {
    type: 'scalar',
    location: 'surface',
    dimensions,
    internal: flux.subarray(0, mesh.neighbour.length),
    patches: mesh.patches.map((patch) =>
      calculatedPatch(patch, flux.subarray(patch.start, patch.start + patch.size)),
    ),
    extra: { oriented: 'oriented' },
  } as const;
  return fieldFile(`${folder}/phi`, content, format);
}

function calculatedPatch(
  { name, type }: Patch,
  value: Float64Array,
): { name: string; entries: { type: string }; value?: Float64Array } {
  const entries = { type: constraintTypes.has(type) ? type : 'calculated' };
  return { name, entries, value: type === 'empty' ? undefined : value };
}

function fieldType(components: number): FieldType {
  const types = ['scalar', 'vector', 'symmTensor', 'tensor'] as const;
  const type = types.find((candidate) => COMPONENTS[candidate] === components);
  if (!type) throw new RangeError(`No type of field has ${components} components.`);
  return type;
}

function patchSlice(
  boundary: Float64Array,
  components: number,
  patch: Patch,
  mesh: PolyMesh,
): Float64Array {
  const first = patch.start - mesh.neighbour.length;
  return boundary.subarray(components * first, components * (first + patch.size));
}

/** Reads a field back. Faces whose entry stores no value take their cell's. */
export async function readStoredField(
  files: CaseFiles,
  folder: string,
  name: string,
  mesh: PolyMesh,
): Promise<Field> {
  const path = await fieldPath(files, folder, name);
  const { type, dimensions, internal, patches } = await readField(files, path, mesh);
  const components = COMPONENTS[type];
  const boundary = new Float64Array(components * (mesh.owner.length - mesh.neighbour.length));
  mesh.patches.forEach((patch, index) => {
    const values = storedValues(patches[index], type, patch) ?? cellValues(patch);
    patchSlice(boundary, components, patch, mesh).set(values);
  });
  return { name, components, dimensions, cells: internal, boundary };

  function cellValues({ start, size }: Patch): Float64Array {
    const values = new Float64Array(components * size);
    for (let face = 0; face < size; face++) {
      const from = components * mesh.owner[start + face];
      values.set(internal.subarray(from, from + components), components * face);
    }
    return values;
  }
}

function storedValues(entry: Dictionary, type: FieldType, patch: Patch): Float64Array | undefined {
  if (patch.type === 'empty') return undefined;
  if (entry.find('type')?.word() === 'noSlip') return new Float64Array(3 * patch.size);
  const value = entry.find('value');
  return value && readValues(value, type, patch.size);
}
