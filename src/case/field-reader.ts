import { CONSTRAINT_TYPES } from '../foam/built-in-includes.ts';
import type { Dictionary } from '../foam/dictionary.ts';
import type { Dimensions } from '../foam/dimensions.ts';
import { COMPONENTS, readField } from '../foam/field.ts';
import { fileExists } from '../foam/read-bytes.ts';
import { readDictionary } from '../foam/read-dictionary.ts';
import type { MeshWithGeometry } from '../mesh/geometry.ts';
import type { FieldInput, MixedForm } from '../physics/field-input.ts';
import type { Condition } from '../physics/flow/problem.ts';
import type { ConditionRow, FieldContext } from './boundaries/condition.ts';
import { fieldConditions } from './boundaries/general.ts';
import { PatchFaces } from './boundaries/patch-faces.ts';
import { conditionRow, readCondition } from './boundaries/read-condition.ts';
import type { ReadCondition } from './boundaries/read-condition.ts';
import type { PatchEntry } from './case.ts';
import { present } from './report.ts';
import { fieldPath } from './start.ts';
import type { ValueKind } from './timed.ts';

export interface FieldKind<Coefficients> extends ValueKind {
  readonly name: string;
  readonly conditions: readonly ConditionRow<Coefficients>[];
}

export interface BoundedField<Coefficients> {
  readonly dimensions: Dimensions;
  readonly internal: Float64Array;
  readonly dictionaries: readonly Dictionary[];
  readonly conditions: readonly (Condition<Coefficients> | undefined)[];
}

/** Any field but velocity and pressure. Without a `type` or `dimensions`, the file says. */
export interface FieldRequest extends Partial<ValueKind> {
  readonly name: string;
  /** Besides those that every field has. */
  readonly conditions?: readonly ConditionRow<MixedForm>[];
  /** fvOptions may give it a source. */
  readonly takesSources?: boolean;
}

/** Reads the fields of the start folder, and keeps what writing and restarting need of them. */
export class FieldReader {
  readonly patchEntries: Record<string, readonly PatchEntry[]> = {};
  readonly others: Record<string, Float64Array> = {};
  readonly takesSources = new Map<string, boolean>();

  /** Without a `domain`, the types of the conditions are all that is checked. */
  constructor(
    readonly folder: string,
    private readonly domain: MeshWithGeometry | undefined,
    private readonly context: FieldContext,
  ) {}

  path(name: string): Promise<string> {
    return fieldPath(this.context.files, this.folder, name);
  }

  async has(name: string): Promise<boolean> {
    return fileExists(this.context.files, await this.path(name));
  }

  /** The faults of all the fields are reported before it gives up. */
  async read(...requests: FieldRequest[]): Promise<FieldInput[]> {
    const inputs: (FieldInput | undefined)[] = [];
    for (const request of requests) {
      inputs.push(await this.context.report.attemptAsync(() => this.readOther(request)));
    }
    return inputs.map(present);
  }

  /** Undefined when it, or the mesh, is refused. */
  async bounded<Coefficients>(
    kind: FieldKind<Coefficients>,
  ): Promise<BoundedField<Coefficients> | undefined> {
    const { domain, context } = this;
    const { files, report } = context;
    const path = await this.path(kind.name);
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
    this.patchEntries[kind.name] = patches.map(({ entry }) => entry);
    const { dimensions, internal, patches: dictionaries } = field;
    return {
      dimensions,
      internal,
      dictionaries,
      conditions: patches.map(({ condition }) => condition),
    };
  }

  private async readOther(request: FieldRequest): Promise<FieldInput> {
    const { name, conditions = [], takesSources = false } = request;
    const quantity = {
      type: request.type ?? (await this.typeOf(name)),
      dimensions: request.dimensions,
    };
    const kind = { ...quantity, name, conditions: [...conditions, ...fieldConditions(quantity)] };
    this.takesSources.set(name, takesSources && quantity.type === 'scalar');
    const field = present(await this.bounded(kind));
    this.others[name] = field.internal;
    const components = COMPONENTS[quantity.type];
    return { name, components, dimensions: field.dimensions, boundaries: field.conditions };
  }

  private async typeOf(name: string): Promise<ValueKind['type']> {
    const { header } = await readDictionary(this.context.files, await this.path(name));
    return header?.find('class')?.word() === 'volVectorField' ? 'vector' : 'scalar';
  }
}

/** What can be said of a field that cannot be laid on a mesh. */
async function checkTypesOnly(
  path: string,
  kind: FieldKind<unknown>,
  { files, report }: FieldContext,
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
