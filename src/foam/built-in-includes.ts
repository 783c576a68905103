import { nameOf } from './read-bytes.ts';

/** Patch types that decide the boundary condition of every field. Each is also a patch group. */
export const CONSTRAINT_TYPES: readonly string[] = [
  'empty',
  'wedge',
  'symmetry',
  'symmetryPlane',
  'cyclic',
  'cyclicAMI',
  'cyclicACMI',
  'cyclicSlip',
  'nonConformalCyclic',
  'nonConformalError',
  'processor',
  'processorCyclic',
  'overset',
];

const EVERY_STEP = 'writeControl timeStep; writeInterval 1;';
const WITH_FIELDS = 'executeControl writeTime; writeControl writeTime;';
const ON_PATCH = `type surfaceFieldValue; regionType patch; writeFields false; ${EVERY_STEP}`;
const FLOW_RATE = `${ON_PATCH} operation sum; fields (phi);`;
const KINEMATIC = `rho rhoInf; ${EVERY_STEP}`;

/** A graph along `start` to `end`, which the including file has set. */
function graph(type: string, points = ''): string {
  const line = `type ${type}; axis \${axis:-distance}; start $start; end $end; ${points}`;
  const controls = '#default setFormat raw; #default interpolationScheme cellPoint;';
  return `type sets; ${controls} #default writeControl writeTime; sets (line { ${line} });`;
}

/** Function objects by the name that `#includeFunc` or a `.cfg` file gives them. */
const FUNCTIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    residuals: `type solverInfo; #default fields (p U);  ${EVERY_STEP}`,
    solverInfo: `type solverInfo; ${EVERY_STEP}`,
    probes: `type probes; ${EVERY_STEP}`,
    forces: 'type forces; writeControl writeTime;',
    forcesIncompressible: `type forces; ${KINEMATIC}`,
    forceCoeffs: `type forceCoeffs; ${EVERY_STEP}`,
    forceCoeffsIncompressible: `type forceCoeffs; rhoInf 1; ${KINEMATIC}`,
    patch: ON_PATCH,
    flowRatePatch: FLOW_RATE,
    patchFlowRate: FLOW_RATE,
    patchAverage: `${ON_PATCH} operation areaAverage;`,
    patchIntegrate: `${ON_PATCH} operation areaIntegrate;`,
    wallShearStress: `type wallShearStress; ${WITH_FIELDS}`,
    vorticity: `type vorticity; ${WITH_FIELDS}`,
    Q: `type Q; ${WITH_FIELDS}`,
    sampleDict:
      'setFormat raw; interpolationScheme cellPoint; ' +
      'setConfig { type uniform; nPoints 100; axis distance; }',
    graph:
      'type sets; writeControl writeTime; sets (line { $setConfig; start $start; end $end; });',
    singleGraph: graph('uniform', 'nPoints ${nPoints:-100};'),
    graphUniform: graph('lineUniform', 'nPoints ${nPoints:-100};'),
    graphCell: graph('lineCell'),
    graphFace: graph('lineFace'),
    graphCellFace: graph('lineCellFace'),
  }),
);

/** Any other function object gets only its type, so that it can be reported by name. */
export function builtInFunction(name: string): string {
  return FUNCTIONS.get(name) ?? `type "${name.replace(/[^\w.:-]/g, '_')}";`;
}

/** Settings of OpenFOAM's own meshers and tools, none of which bears on a solution. */
const OF_OTHER_TOOLS =
  /^caseDicts\/(mesh|surface|insitu)\/|^caseDicts\/(meshQuality|foamyHexMesh)Dict$/;

/** What stands in for a file of OpenFOAM's `etc` folder; undefined when Millrace has nothing for it. */
export function builtInEtcFile(path: string): string | undefined {
  if (path === 'caseDicts/setConstraintTypes') {
    return CONSTRAINT_TYPES.map((type) => `${type} { type ${type}; }`).join(' ');
  }
  if (OF_OTHER_TOOLS.test(path)) return '';
  if (!/^caseDicts\/(postProcessing|functions)\//.test(path)) return undefined;
  return builtInFunction(nameOf(path).replace(/\.cfg$/, ''));
}
