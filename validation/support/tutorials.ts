import { edit } from './cases.ts';
import type { Tutorial } from './peer.ts';
import { tutorials } from './tools.ts';

function tutorial(path: string, prepare = 'blockMesh', more: Partial<Tutorial> = {}): Tutorial {
  const [, application, ...rest] = path.split('/');
  return { name: `${application}-${rest.at(-1)}`, path, prepare, ...more };
}

const pitzDaily = tutorial('incompressible/simpleFoam/pitzDaily', 'blockMesh', {
  iterations: 2000,
});

/** The tutorials that Millrace is compared on. */
export const compared = {
  cavity: tutorial('incompressible/icoFoam/cavity/cavity'),
  elbow: tutorial('incompressible/icoFoam/elbow', 'fluentMeshToFoam elbow.msh'),
  flange: tutorial('basic/laplacianFoam/flange', 'ansysToFoam flange.ans -scale 0.001'),
  scalar: tutorial('basic/scalarTransportFoam/pitzDaily'),
  pitzDaily,
  pitzDailySST: {
    ...pitzDaily,
    name: 'simpleFoam-pitzDaily-SST',
    change: (folder) => edit(folder, 'constant/turbulenceProperties', /kEpsilon;/, 'kOmegaSST;'),
  },
  pitzDailyRealizable: {
    ...pitzDaily,
    name: 'simpleFoam-pitzDaily-realizable',
    change: (folder) => edit(folder, 'constant/turbulenceProperties', /kEpsilon;/, 'realizableKE;'),
  },
  airFoil: tutorial('incompressible/simpleFoam/airFoil2D', 'true', { iterations: 2000 }),
  mixer: tutorial(
    'incompressible/simpleFoam/mixerVessel2D',
    'm4 system/blockMeshDict.m4 > system/blockMeshDict; blockMesh',
    { iterations: 5000 },
  ),
  hotRoom: tutorial(
    'heatTransfer/buoyantBoussinesqSimpleFoam/hotRoom',
    'blockMesh; cp 0/T.orig 0/T; setFields',
    { iterations: 5000 },
  ),
  offsetCylinder: tutorial('incompressible/nonNewtonianIcoFoam/offsetCylinder'),
  shockTube: tutorial(
    'compressible/sonicFoam/laminar/shockTube',
    'cp -r 0.orig 0; blockMesh; setFields',
  ),
  obliqueShock: tutorial('compressible/rhoCentralFoam/obliqueShock'),
  damBreak: tutorial('multiphase/interFoam/laminar/damBreak/damBreak', 'blockMesh; setFields'),
  movingCone: tutorial('incompressible/pimpleFoam/laminar/movingCone'),
  forwardStep: tutorial('compressible/rhoCentralFoam/forwardStep'),
  buildings: tutorial(
    'incompressible/simpleFoam/windAroundBuildings',
    'surfaceFeatureExtract; blockMesh; snappyHexMesh -overwrite; cp -r 0.orig 0',
    { iterations: 400 },
  ),
  igloo: tutorial(
    'heatTransfer/buoyantBoussinesqSimpleFoam/iglooWithFridges',
    'blockMesh; snappyHexMesh -overwrite',
  ),
  squareBend: tutorial('incompressible/simpleFoam/squareBend', 'blockMesh', { iterations: 500 }),
  gasSquareBend: tutorial('compressible/rhoSimpleFoam/squareBend', 'blockMesh', {
    iterations: 500,
  }),
  motorBike: tutorial(
    'incompressible/simpleFoam/motorBike',
    `gunzip -c ${tutorials}/resources/geometry/motorBike.obj.gz > constant/triSurface/motorBike.obj; surfaceFeatureExtract; blockMesh; snappyHexMesh -overwrite; mkdir -p 0; cp -r 0.orig/* 0`,
    { iterations: 300 },
  ),
  planarContraction: tutorial('incompressible/pimpleFoam/laminar/planarContraction'),
} satisfies Record<string, Tutorial>;
