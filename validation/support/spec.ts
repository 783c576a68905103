// Cases in a few lines, for the validation and for the tests. OpenFOAM reads them too.
import type { PolyMesh, Vector } from '../../src/foam/poly-mesh.ts';
import { parseDictionary } from '../../src/foam/read-dictionary.ts';
import { polyMeshFiles } from '../../src/foam/write-poly-mesh.ts';
import { loadCase } from '../../src/index.ts';
import type { Simulation, SolveOptions, StepEvent } from '../../src/index.ts';
import { blockMesh } from '../../src/mesh/block/block-mesh.ts';
import { computeGeometry } from '../../src/mesh/geometry.ts';
import type { Plan } from './blocks.ts';
import { blockMeshText } from './blocks.ts';
import { vectorsOf } from './measures.ts';
import type { Solution } from './solve.ts';
import { solveLoaded } from './solve.ts';

type Numbers = number | readonly number[];

export interface FieldSpec {
  /** Needed unless the name is a usual one. */
  readonly dimensions?: string;
  /** Uniform, or for each cell's centre and number. */
  readonly first: Numbers | ((centre: Vector, cell: number) => Numbers);
  /** Entries by patch name or pattern, from the type on. Other patches have zero gradient. */
  readonly on?: Readonly<Record<string, string>>;
}

export interface Spec {
  readonly application: string;
  readonly mesh: Plan | PolyMesh;
  readonly time?: { readonly step: number; readonly end: number; readonly scheme?: string };
  /** Dictionaries by their names in constant. The flow is laminar unless one says otherwise. */
  readonly constant: Readonly<Record<string, string>>;
  readonly fields: Readonly<Record<string, FieldSpec>>;
  /** Further entries of divSchemes, the default gradient, the algorithm's dictionary, and controlDict. */
  readonly div?: string;
  readonly gradient?: string;
  readonly algorithm?: string;
  readonly controls?: string;
  readonly functions?: string;
  /** Any other files, whole. */
  readonly files?: Readonly<Record<string, string>>;
}

export interface RunOptions extends SolveOptions {
  readonly algorithm?: 'coupled' | 'segregated';

  onStep?(simulation: Simulation, event: StepEvent): unknown;
}

export type Runner = (spec: Spec, options?: RunOptions) => Promise<Solution>;

const usualDimensions: Readonly<Record<string, string>> = {
  ...{ U: '0 1 -1 0', p: '0 2 -2 0', p_rgh: '0 2 -2 0', T: '0 0 0 1', tau: '1 -1 -2 0' },
  ...{
    k: '0 2 -2 0',
    epsilon: '0 2 -3 0',
    omega: '0 0 -1 0',
    nut: '0 2 -1 0',
    nuTilda: '0 2 -1 0',
    alphat: '0 2 -1 0',
  },
};
export const pascals = '1 -1 -2 0';

export const text = (value: Numbers): string =>
  typeof value === 'number' ? String(value) : `(${value.join(' ')})`;
export const fixed = (value: Numbers): string => `fixedValue; value uniform ${text(value)}`;
export const formula = (expression: string): string => `exprFixedValue; valueExpr "${expression}"`;

export function meshOf({ mesh }: Pick<Spec, 'mesh'>): PolyMesh {
  return 'owner' in mesh ? mesh : blockMesh(parseDictionary(blockMeshText(mesh)));
}

function fieldText(
  name: string,
  { dimensions, first, on = {} }: FieldSpec,
  centres: () => Vector[],
): [string, string] {
  const values = typeof first === 'function' ? centres().map(first) : [first];
  const type =
    typeof values[0] === 'number' ? 'scalar' : values[0].length === 3 ? 'vector' : 'symmTensor';
  const internal =
    typeof first === 'function'
      ? `nonuniform List<${type}> ${values.length}(${values.map(text).join('\n')})`
      : `uniform ${text(first)}`;
  const patches = Object.entries({ '".*"': 'zeroGradient', ...on }).map(
    ([patch, entries]) => `    ${patch} { type ${entries}; }\n`,
  );
  const body = `dimensions [${dimensions ?? usualDimensions[name.split('.')[0]] ?? '0 0 0 0'} 0 0 0];\n\ninternalField ${internal};\n
boundaryField\n{\n${patches.join('')}    #includeEtc "caseDicts/setConstraintTypes"\n}`;
  return [body, `vol${type[0].toUpperCase()}${type.slice(1)}Field`];
}

export function caseFiles(spec: Spec): Record<string, string | Uint8Array> {
  const {
    application,
    mesh,
    time,
    div = '',
    gradient = 'Gauss linear',
    algorithm = '',
    controls = '',
    functions = '',
  } = spec;
  const files: Record<string, string | Uint8Array> = {};
  const add = (path: string, body: string, className = 'dictionary'): void => {
    files[path] =
      `FoamFile { version 2.0; format ascii; class ${className}; object ${path.split('/')[1]}; }\n\n${body}\n`;
  };
  const end = time?.end ?? 3000;
  add(
    'system/controlDict',
    `application ${application}; startFrom latestTime; startTime 0; stopAt endTime; endTime ${end};
    deltaT ${time?.step ?? 1}; writeControl adjustableRunTime; writeInterval ${end}; writeFormat ascii; writePrecision 10;
    ${controls} functions { ${functions} }`,
  );
  add(
    'system/fvSchemes',
    `ddtSchemes { default ${time ? (time.scheme ?? 'Euler') : 'steadyState'}; }
    gradSchemes { default ${gradient}; }
    divSchemes { default Gauss linear; div(phi,U) bounded Gauss linearUpwind grad(U); ${div} }
    laplacianSchemes { default Gauss linear corrected; }
    interpolationSchemes { default linear; }
    snGradSchemes { default corrected; }`,
  );
  const name = /Simple|simple|rheoFoam|rheoHeat|laplacian|scalar|equations/.test(application)
    ? 'SIMPLE'
    : 'PIMPLE';
  add('system/fvSolution', `${name} { pRefCell 0; pRefValue 0; ${algorithm} }`);
  const isLaminar = !/^(rheo|laplacian|scalar|equations)/.test(application);
  const constant = {
    ...(isLaminar && { turbulenceProperties: 'simulationType laminar;' }),
    ...spec.constant,
  };
  for (const [file, body] of Object.entries(constant))
    add(`constant/${file}`, body, file === 'g' ? 'uniformDimensionedVectorField' : undefined);
  const centres = (): Vector[] => vectorsOf(computeGeometry(meshOf(spec)).cellCentres);
  for (const [field, given] of Object.entries(spec.fields))
    add(`0/${field}`, ...fieldText(field, given, centres));
  if (!('owner' in mesh)) add('system/blockMeshDict', blockMeshText(mesh));
  else
    for (const { path, content } of polyMeshFiles(mesh)) files[path] = Buffer.concat([...content]);
  return { ...files, ...spec.files };
}

/** Solves in memory. */
export function runnerOn(backend: 'cpu' | 'gpu', log = false): Runner {
  return async (spec, { algorithm, ...options } = {}) =>
    solveLoaded(
      await loadCase(caseFiles(spec), { algorithm }),
      async () => meshOf(spec),
      { backend, ...options },
      log,
    );
}

export const run = runnerOn('gpu', true);
export const gravity = (down: number): string =>
  `dimensions [0 1 -2 0 0 0 0]; value (0 ${-down} 0);`;
