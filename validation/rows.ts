import { install } from './install.ts';
import { interruption } from './interruption.ts';
import type { Row } from './row.ts';
import { cavity, cube, fastCavity, skewedCavity } from './rows/cavities.ts';
import { cylinder, junction, shedding, step } from './rows/channels.ts';
import { couette, pipe, taylorGreen } from './rows/exact-flows.ts';
import { foreignMeshRows } from './rows/foreign-meshes.ts';
import { freeSurfaceRows } from './rows/free-surface.ts';
import { gasRows } from './rows/gas.ts';
import { hardSteadyRows } from './rows/hard-steady.ts';
import { heatRows } from './rows/heat.ts';
import { movingMesh } from './rows/motion.ts';
import { triangleCycles } from './rows/multigrid.ts';
import { rheologyRows } from './rows/rheology.ts';
import { robustness } from './rows/robustness.ts';
import { plate, turbulentStep } from './rows/turbulence.ts';
import { invariance, timeStepIndependence } from './rows/invariance.ts';
import { orderRows } from './rows/order.ts';
import { tutorialRows } from './rows/tutorials.ts';
import { functionObjects, vtk } from './rows/written-files.ts';
import { conditions } from './survey-conditions.ts';
import { survey } from './survey.ts';

/** In the order of docs/validation.md. */
export const rows: readonly Row[] = [
  ...orderRows,
  pipe,
  couette,
  taylorGreen,
  cavity,
  fastCavity,
  skewedCavity,
  triangleCycles,
  cube,
  cylinder,
  shedding,
  junction,
  step,
  invariance,
  timeStepIndependence,
  ...foreignMeshRows,
  ...heatRows,
  plate,
  turbulentStep,
  ...rheologyRows,
  ...gasRows,
  ...freeSurfaceRows,
  movingMesh,
  ...hardSteadyRows,
  robustness,
  ...tutorialRows,
  conditions,
  functionObjects,
  vtk,
  survey,
  interruption,
  install,
];
