import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { PolyMesh } from '../../src/foam/poly-mesh.ts';
import { polyMeshFiles } from '../../src/foam/write-poly-mesh.ts';

interface Example {
  readonly citation: string;
  readonly reference: readonly { readonly name: string; readonly value: number }[];
}

function example(name: string): Example {
  return JSON.parse(readFileSync(join('cases', name, 'case.json'), 'utf8'));
}

export function citationOf(name: string): string {
  return example(name).citation;
}

/** A published value, which each shipped case carries with it. */
export function published(name: string, quantity: string): number {
  const found = example(name).reference.find((reference) => reference.name === quantity);
  if (!found) throw new Error(`cases/${name}/case.json has no reference "${quantity}".`);
  return found.value;
}

export function copyShipped(name: string, folder: string): string {
  cpSync(join('cases', name), folder, { recursive: true });
  return folder;
}

/** Replaces text in a file of a case. Throws if it is not there, so that no edit is lost quietly. */
export function edit(folder: string, path: string, pattern: RegExp, replacement: string): void {
  const text = readFileSync(join(folder, path), 'utf8');
  if (text.search(pattern) < 0) throw new Error(`${path} has nothing like ${pattern}.`);
  writeFileSync(join(folder, path), text.replace(pattern, replacement));
}

export function setEntry(folder: string, path: string, keyword: string, value: unknown): void {
  edit(folder, path, new RegExp(`^${keyword}\\s[^;]*;`, 'm'), `${keyword} ${value};`);
}

export function writeFile(folder: string, path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), content);
}

export function writeDictionary(
  folder: string,
  path: string,
  body: string,
  className = 'dictionary',
): void {
  const object = path.split('/').at(-1);
  const header = `FoamFile { version 2.0; format ascii; class ${className}; object ${object}; }`;
  writeFile(folder, path, `${header}\n${body}\n`);
}

export function writeMesh(folder: string, mesh: PolyMesh): void {
  for (const { path, content } of polyMeshFiles(mesh)) {
    writeFile(folder, path, Buffer.concat([...content]));
  }
}

export interface Settings {
  readonly viscosity: number;
  /** Absent for a steady case. */
  readonly time?: { readonly scheme: string; readonly step: number; readonly end: number };
  readonly gradient?: string;
  readonly functions?: string;
}

/** Everything of a laminar case but its mesh and fields. OpenFOAM runs it as well. */
export function writeSettings(folder: string, settings: Settings): void {
  const { viscosity, time, gradient = 'Gauss linear', functions = '' } = settings;
  const end = time?.end ?? 3000;
  const files = {
    'constant/transportProperties': `transportModel Newtonian; nu ${viscosity};`,
    'constant/turbulenceProperties': 'simulationType laminar;',
    'system/controlDict': `application ${time ? 'pimpleFoam' : 'simpleFoam'};
      startFrom latestTime; startTime 0; stopAt endTime; endTime ${end}; deltaT ${time?.step ?? 1};
      writeControl runTime; writeInterval ${end}; writeFormat ascii; writePrecision 10;
      functions { ${functions} }`,
    'system/fvSchemes': `ddtSchemes { default ${time?.scheme ?? 'steadyState'}; }
      gradSchemes { default ${gradient}; }
      divSchemes {
        default none;
        div(phi,U) Gauss linearUpwind grad(U);
        div((nuEff*dev2(T(grad(U))))) Gauss linear;
      }
      laplacianSchemes { default Gauss linear corrected; }
      interpolationSchemes { default linear; }
      snGradSchemes { default corrected; }`,
    'system/fvSolution': `solvers {
        p { solver GAMG; smoother GaussSeidel; tolerance 1e-10; relTol 0.05; }
        U { solver smoothSolver; smoother symGaussSeidel; tolerance 1e-10; relTol 0.1; }
      }
      ${time ? 'PIMPLE' : 'SIMPLE'} {
        nNonOrthogonalCorrectors 1; pRefCell 0; pRefValue 0;
        ${time ? '' : 'residualControl { p 1e-6; U 1e-6; }'}
      }
      ${time ? '' : 'relaxationFactors { fields { p 0.3; } equations { U 0.7; } }'}`,
  };
  for (const [path, body] of Object.entries(files)) writeDictionary(folder, path, body);
}

/** Entries by patch name or pattern. Patches that the mesh constrains need none. */
type Conditions = Readonly<Record<string, string>>;

/** The fields start from rest unless `initial` says otherwise. */
export function writeFields(
  folder: string,
  { U, p }: { readonly U: Conditions; readonly p: Conditions },
  initial = { U: 'uniform (0 0 0)', p: 'uniform 0' },
): void {
  const body = (dimensions: string, internal: string, conditions: Conditions): string => {
    const patches = Object.entries(conditions).map(([name, entries]) => `${name} { ${entries} }`);
    return `dimensions ${dimensions};
      internalField ${internal};
      boundaryField {
        ${patches.join('\n')}
        #includeEtc "caseDicts/setConstraintTypes"
      }`;
  };
  writeDictionary(folder, '0/U', body('[0 1 -1 0 0 0 0]', initial.U, U), 'volVectorField');
  writeDictionary(folder, '0/p', body('[0 2 -2 0 0 0 0]', initial.p, p), 'volScalarField');
}

export function vectorText(vector: readonly number[]): string {
  return `(${vector.join(' ')})`;
}

export function vectorList(vectors: readonly (readonly number[])[]): string {
  return `nonuniform List<vector> ${vectors.length}(${vectors.map(vectorText).join('\n')})`;
}

/** A cavity whose patch `top` slides and whose other sides are at rest. */
export function writeCavity(
  folder: string,
  mesh: PolyMesh,
  settings: Settings,
  lid: readonly number[] = [1, 0, 0],
): string {
  const patches = mesh.patches.map((patch) =>
    patch.type === 'empty' ? patch : { ...patch, type: 'wall' },
  );
  writeMesh(folder, { ...mesh, patches });
  writeSettings(folder, settings);
  writeFields(folder, {
    U: { '".*"': 'type noSlip;', top: `type fixedValue; value uniform ${vectorText(lid)};` },
    p: { '".*"': 'type zeroGradient;' },
  });
  return folder;
}
