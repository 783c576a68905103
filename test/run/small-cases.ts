import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';

export type Files = Record<string, string>;
export type Controls = Record<string, string | number>;

const header = (kind: string, name: string): string =>
  `FoamFile { version 2.0; format ascii; class ${kind}; object ${name}; }\n`;

export function blockMeshDict(cells: number): string {
  return `${header('dictionary', 'blockMeshDict')}
vertices ((0 0 0) (1 0 0) (1 1 0) (0 1 0) (0 0 0.1) (1 0 0.1) (1 1 0.1) (0 1 0.1));
blocks (hex (0 1 2 3 4 5 6 7) (${cells} ${cells} 1) simpleGrading (1 1 1));
boundary
(
    lid { type wall; faces ((2 3 7 6)); }
    walls { type wall; faces ((3 0 4 7) (0 1 5 4) (1 2 6 5)); }
    sides { type empty; faces ((0 3 2 1) (4 5 6 7)); }
);
`;
}

/** A lid-driven cavity at Re 100. With a time scheme it is transient. */
export function cavity(
  options: { cells?: number; scheme?: string; controls?: Controls; functions?: string } = {},
): Files {
  const { cells = 8, scheme = 'steadyState', functions } = options;
  const isSteady = scheme === 'steadyState';
  const controls = {
    application: isSteady ? 'simpleFoam' : 'pimpleFoam',
    startFrom: 'latestTime',
    startTime: 0,
    stopAt: 'endTime',
    endTime: isSteady ? 200 : 1,
    deltaT: isSteady ? 1 : 0.1,
    writeControl: 'timeStep',
    writeInterval: 1000,
    ...options.controls,
  };
  const entries = Object.entries(controls).map(([keyword, value]) => `${keyword} ${value};\n`);
  return {
    '0/U': `${header('volVectorField', 'U')}dimensions [0 1 -1 0 0 0 0];
internalField uniform (0 0 0);
boundaryField
{
    lid { type fixedValue; value uniform (1 0 0); }
    walls { type noSlip; }
    sides { type empty; }
}
`,
    '0/p': `${header('volScalarField', 'p')}dimensions [0 2 -2 0 0 0 0];
internalField uniform 0;
boundaryField { "(lid|walls)" { type zeroGradient; } sides { type empty; } }
`,
    'constant/transportProperties': `${header('dictionary', 'transportProperties')}transportModel Newtonian;
nu 0.01;
`,
    'constant/turbulenceProperties': `${header('dictionary', 'turbulenceProperties')}simulationType laminar;\n`,
    'system/blockMeshDict': blockMeshDict(cells),
    'system/controlDict':
      header('dictionary', 'controlDict') +
      entries.join('') +
      (functions ? `functions { ${functions} }\n` : ''),
    'system/fvSchemes': `${header('dictionary', 'fvSchemes')}ddtSchemes { default ${scheme}; }
gradSchemes { default Gauss linear; }
divSchemes { default Gauss linear; }
laplacianSchemes { default Gauss linear corrected; }
interpolationSchemes { default linear; }
snGradSchemes { default corrected; }
`,
    'system/fvSolution': `${header('dictionary', 'fvSolution')}${isSteady ? 'SIMPLE' : 'PIMPLE'} { pRefCell 0; pRefValue 0; }\n`,
  };
}

export const probe = 'probes { type probes; fields (U); probeLocations ((0.51 0.81 0.05)); }';

/** Its name has a space and an accent, so that every test of a folder meets them. */
export function scratchFolder(): string {
  return mkdtempSync(join(tmpdir(), 'millrace cavité '));
}

export function writeFiles(folder: string, files: Files): string {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

/** Every file under a folder, byte for byte, as Latin-1 text. */
export function readTree(folder: string): Files {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  const paths = entries
    .filter((entry) => entry.isFile())
    .map((file) => join(file.parentPath, file.name));
  return Object.fromEntries(
    paths
      .sort()
      .map((path) => [relative(folder, path).replaceAll('\\', '/'), readFileSync(path, 'latin1')]),
  );
}

export function relativeDifference(values: Float64Array, reference: Float64Array): number {
  const squares = (sum: number, value: number): number => sum + value * value;
  const difference = values.map((value, index) => value - reference[index]);
  return Math.sqrt(difference.reduce(squares, 0) / reference.reduce(squares, 0));
}
