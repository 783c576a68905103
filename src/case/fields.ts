import { CONSTRAINT_TYPES } from '../foam/built-in-includes.ts';
import type { Dictionary } from '../foam/dictionary.ts';
import { readField } from '../foam/field.ts';
import type { PolyMesh } from '../foam/poly-mesh.ts';
import { readDictionary } from '../foam/read-dictionary.ts';
import type { Geometry } from '../mesh/geometry.ts';
import type { FlowBoundary } from '../physics/flow/problem.ts';
import { balanceBoundaries } from './boundaries/balance.ts';
import type { BoundedPatch } from './boundaries/balance.ts';
import type { ConditionRow } from './boundaries/condition.ts';
import { PatchFaces } from './boundaries/patch-faces.ts';
import { pressureConditions } from './boundaries/pressure.ts';
import { conditionRow, readCondition } from './boundaries/read-condition.ts';
import type { ReadCondition } from './boundaries/read-condition.ts';
import { velocityConditions } from './boundaries/velocity.ts';
import type { Case } from './case.ts';
import { fieldPath } from './start.ts';
import type { FunctionContext, Quantity } from './time-functions.ts';
import { units } from './units.ts';

export interface Domain {
  readonly mesh: PolyMesh;
  readonly geometry: Geometry;
}

interface FieldKind<Coefficients> extends Quantity {
  readonly name: string;
  readonly conditions: readonly ConditionRow<Coefficients>[];
}

interface BoundedField<Coefficients> {
  readonly internal: Float64Array;
  readonly dictionaries: readonly Dictionary[];
  readonly patches: readonly ReadCondition<Coefficients>[];
}

export interface FlowInput {
  readonly velocity: Float64Array;
  readonly pressure: Float64Array;
  readonly boundaries: readonly (FlowBoundary | undefined)[];
  readonly patchEntries: Case['patchEntries'];
  readonly needsReference: boolean;
}

const velocityKind = {
  name: 'U',
  type: 'vector',
  dimensions: units.velocity,
  conditions: velocityConditions,
} as const;

const pressureKind = {
  name: 'p',
  type: 'scalar',
  dimensions: units.kinematicPressure,
  conditions: pressureConditions,
} as const;

/** What can be said of a field that cannot be laid on a mesh. */
async function checkTypesOnly(
  path: string,
  kind: FieldKind<unknown>,
  { files, report }: FunctionContext,
): Promise<void> {
  const field = await readDictionary(files, path);
  for (const entry of field.dictionary('boundaryField').entries) {
    if (!entry.isDictionary) continue;
    report.attempt(() => {
      // Cases list every constraint, whether the mesh has such a patch or not.
      const dictionary = entry.dictionary();
      if (!CONSTRAINT_TYPES.includes(dictionary.word('type'))) {
        conditionRow(kind.conditions, dictionary);
      }
    });
  }
}

async function readBoundedField<Coefficients>(
  folder: string,
  kind: FieldKind<Coefficients>,
  domain: Domain | undefined,
  context: FunctionContext,
): Promise<BoundedField<Coefficients> | undefined> {
  const { files, report } = context;
  const path = await fieldPath(files, folder, kind.name);
  const expected = { type: kind.type, location: 'vol', dimensions: kind.dimensions } as const;
  const field =
    domain && (await report.attemptAsync(() => readField(files, path, domain.mesh, expected)));
  if (domain === undefined || field === undefined) {
    await report.attemptAsync(() => checkTypesOnly(path, kind, context));
    return undefined;
  }
  const level = field.dictionary.find('referenceLevel');
  if (level) report.refuse(level.refusal('This is not supported. Add it to the values instead.'));

  const patches: ReadCondition<Coefficients>[] = [];
  for (const [index, patch] of domain.mesh.patches.entries()) {
    const faces = new PatchFaces(patch, domain.geometry);
    const source = { patch, faces, dictionary: field.patches[index] };
    const read = await report.attemptAsync(() => readCondition(kind.conditions, source, context));
    if (read !== undefined) patches.push(read);
  }
  if (patches.length < field.patches.length) return undefined;
  return { internal: field.internal, dictionaries: field.patches, patches };
}

/** U and p with their boundaries. Undefined when they, or the mesh, are refused. */
export async function readFlowFields(
  folder: string,
  domain: Domain | undefined,
  context: FunctionContext,
): Promise<FlowInput | undefined> {
  const U = await readBoundedField(folder, velocityKind, domain, context);
  const p = await readBoundedField(folder, pressureKind, domain, context);
  if (domain === undefined || U === undefined || p === undefined) return undefined;

  const bounded = domain.mesh.patches.map((patch, index): BoundedPatch | undefined => {
    const [velocity, pressure] = [U.patches[index].condition, p.patches[index].condition];
    const faces = new PatchFaces(patch, domain.geometry);
    return (
      velocity && pressure && { patch, faces, velocity, pressure, place: U.dictionaries[index] }
    );
  });
  const present = bounded.filter((patch) => patch !== undefined);
  const { needsReference, outlets } = balanceBoundaries(domain.mesh, present, context);
  return {
    velocity: U.internal,
    pressure: p.internal,
    boundaries: bounded.map(
      (side) =>
        side && { velocity: outlets.get(side.patch) ?? side.velocity, pressure: side.pressure },
    ),
    patchEntries: {
      U: U.patches.map(({ entry }) => entry),
      p: p.patches.map(({ entry }) => entry),
    },
    needsReference,
  };
}
