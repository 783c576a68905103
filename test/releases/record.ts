// Records the runs of a built release: record.ts <its folder> <archive>. See README.md.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as gas from '../../validation/problems/gas.ts';
import * as heat from '../../validation/problems/heat.ts';
import { constitutive, materials } from '../../validation/problems/materials.ts';
import * as motion from '../../validation/problems/motion.ts';
import * as rheology from '../../validation/problems/rheology.ts';
import * as turbulence from '../../validation/problems/turbulence.ts';
import { rectangle } from '../../validation/support/blocks.ts';
import { caseFiles, fixed } from '../../validation/support/spec.ts';
import { changed, modelCases } from '../support/model-cases.ts';
import * as archive from './archive.ts';

const [release, destination] = process.argv.slice(-2);
const { loadCase } = await import(
  /* @vite-ignore */ pathToFileURL(resolve(release, 'dist/library/index.js')).href
);

const marching = (spec, application, step, scheme = 'backward') => ({
  ...spec,
  application,
  time: { step, end: 6 * step, scheme },
  controls: '',
});
const cavity = {
  application: 'simpleFoam',
  mesh: rectangle([1, 1], [6, 6]),
  constant: { transportProperties: 'transportModel Newtonian; nu 0.02;' },
  fields: {
    U: { first: [0, 0, 0], on: { '".*"': 'noSlip', top: fixed([1, 0, 0]) } },
    p: { first: 0 },
  },
};
const started = (scheme) => marching(cavity, 'pimpleFoam', 0.1, scheme);
const forced = changed(cavity, {
  mesh: turbulence.channel('kEpsilon', '').mesh,
  constant: {
    fvOptions: 'drive { type meanVelocityForce; selectionMode all; fields (U); Ubar (1 0 0); }',
  },
});
forced.fields = { U: { first: [1, 0, 0], on: { bottom: 'noSlip' } }, p: { first: 0 } };
const heated = heat.heatedCavity(1e3, heat.gradedSquare(6));
const elastic = rheology.cavity(constitutive(materials.Giesekus.entries, 0.5), 6);

const specs = {
  steady: cavity,
  Euler: started('Euler'),
  backward: started('backward'),
  CrankNicolson: started('CrankNicolson 0.9'),
  binary: { ...started('backward'), controls: 'writeFormat binary;' },
  backup: started('backward'),
  'mean velocity': marching(forced, 'pimpleFoam', 0.1),
  'steady mean velocity': forced,
  buoyancy: marching(heated, 'buoyantBoussinesqPimpleFoam', 0.2),
  'steady buoyancy': heated,
  kEpsilon: modelCases.kEpsilon,
  realizableKE: modelCases.realizableKE,
  kOmegaSST: modelCases.kOmegaSST,
  SpalartAllmaras: modelCases.SpalartAllmaras,
  'steady kOmegaSST': turbulence.channel('kOmegaSST', 'nutkWallFunction'),
  'viscous law': changed(started('backward'), {
    constant: {
      transportProperties:
        'transportModel BirdCarreau; BirdCarreauCoeffs { nu0 0.1; nuInf 0.01; k 1; n 0.5; }',
    },
  }),
  'separate stress': marching(elastic, 'rheoFoam', 0.05),
  'coupled stress': { ...marching(elastic, 'rheoFoam', 0.05), algorithm: 'coupledStress yes;' },
  gas: marching(gas.wedge(4), 'rhoPimpleFoam', 5e-5),
  'free surface': modelCases['a free surface'],
  'coupled fraction': modelCases['a coupled fraction'],
  'moving mesh': { ...marching(motion.swingingVortex(0.02, 6), 'pimpleFoam', 0.02), div: '' },
  'rotating frame': changed(started('backward'), {
    constant: {
      MRFProperties:
        'rotor { selectionMode all; nonRotatingPatches (top); origin (0.5 0.5 0); axis (0 0 1); omega 0.5; }',
    },
  }),
  'typed equation': marching(heat.hotLid(6, true), 'pimpleFoam', 0.1),
};

const encode = (content) =>
  typeof content === 'string' ? new TextEncoder().encode(content) : content;
const rounded = (_, value) => (typeof value === 'number' ? Number(value.toPrecision(8)) : value);

const packed = {};
for (const [name, spec] of Object.entries(specs)) {
  const half = spec.time
    ? { ...spec, time: { ...spec.time, end: spec.time.end / 2 } }
    : { ...spec, controls: 'endTime 3;' };
  // A file of the user's in the way of the result makes a backup.
  const mine = name === 'backup' && { '0.3/notes': 'Mine.\n' };
  const simulation = await loadCase({ ...caseFiles(half), ...mine });
  const { time } = await simulation.solve({ backend: 'cpu', tolerance: 1e-7 });
  const files = await archive.filesOf(simulation);
  files['system/controlDict'] = caseFiles(spec)['system/controlDict'];
  const { summary, first, last } = await archive.continued(loadCase, files);
  const hasState = spec.time && archive.statePath(time) in files;
  const recorded = {
    time,
    status: summary.status,
    stored: await archive.cellValues(simulation, time),
    last,
    ...(spec.time && { first }),
    ...(hasState && { withoutState: await archive.firstStepWithoutState(loadCase, files, time) }),
  };
  packed[`${name}.json`] = encode(JSON.stringify(recorded, rounded));
  for (const [path, content] of Object.entries(files)) packed[`${name}/${path}`] = encode(content);
  console.log(`${name}: stored at ${time}, ${summary.status} at ${summary.time}`);
}
writeFileSync(destination, archive.pack(packed));
