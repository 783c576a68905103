import type { Backend } from '../../compute/backend.ts';
import { CpuBackend } from '../../compute/cpu/cpu-backend.ts';
import { prepareMesh } from '../../fv/fv-mesh.ts';
import type { HostMesh } from '../../fv/fv-mesh.ts';
import { buildHierarchy } from '../../linear/hierarchy.ts';
import { BoundaryRecords } from './boundary-records.ts';
import type { Corrector } from './correctors/corrector.ts';
import { coupledCorrector } from './correctors/coupled.ts';
import { MeanVelocityCorrector } from './correctors/mean-velocity.ts';
import { mixedCorrector } from './correctors/mixed.ts';
import { segregatedCorrector } from './correctors/segregated.ts';
import { FlowEquations } from './equations.ts';
import { Forcing } from './forcing.ts';
import { OuterIteration } from './outer-iteration.ts';
import type { FlowProblem } from './problem.ts';
import type { SolverSettings } from './solver-types.ts';
import { sourceRecords } from './source-records.ts';
import { Transfer } from './transfer.ts';
import type { Units } from './units.ts';
import { chooseUnits } from './units.ts';

/** The parts of a flow solver, put together for one problem. */
export interface FlowParts {
  readonly units: Units;
  /** Those that hold the state, and then, in mixed precision, the device's, which build matrices. */
  readonly equations: readonly FlowEquations[];
  readonly forcing: Forcing;
  readonly transfer: Transfer;
  readonly outer: OuterIteration;
  readonly meanVelocity?: MeanVelocityCorrector;
}

export function assembleParts(
  problem: FlowProblem,
  backend: Backend,
  settings: SolverSettings,
): FlowParts {
  const { schemes, initial } = problem;
  const host = prepareMesh(problem.mesh, problem.geometry, schemes.diffusion.orthogonal);
  const { topology } = host;
  const units = chooseUnits(problem, topology.frame);
  const viscosity = problem.viscosity / (units.speed * topology.frame.length);
  const records = new BoundaryRecords(problem, host, units);
  const sources = sourceRecords(problem.sources, initial.time, topology, units);

  const device = new FlowEquations(backend, host, schemes, viscosity, sources);
  const mixed = settings.precision === 'mixed' && backend.kind === 'gpu';
  const primary = mixed
    ? new FlowEquations(new CpuBackend(), host, schemes, viscosity, sources)
    : device;
  const equations = mixed ? [primary, device] : [device];

  let corrector = deviceCorrector(problem, host, device, records, settings);
  if (mixed) corrector = mixedCorrector(primary, device, corrector);
  const meanVelocity =
    problem.meanVelocity &&
    new MeanVelocityCorrector(primary, corrector, problem.meanVelocity, host, units);

  const forcing = new Forcing(problem, records, equations, units);
  const transfer = new Transfer(problem, host, units, records);
  primary.backend.write(primary.state, transfer.initialState());
  const outer = new OuterIteration(primary, meanVelocity ?? corrector, forcing, viscosity);
  return { units, equations, forcing, transfer, outer, meanVelocity };
}

function deviceCorrector(
  problem: FlowProblem,
  host: HostMesh,
  equations: FlowEquations,
  { regions, floating }: BoundaryRecords,
  settings: SolverSettings,
): Corrector {
  const { frame, caseCells } = host.topology;
  const passes = Math.max(2, frame.dimensions);
  const multigrid = settings.preconditioner === 'multigrid';
  const pins = new Map<number, number>();
  caseCells.forEach((cell, place) => {
    if (floating.has(regions[cell]) && !pins.has(regions[cell])) pins.set(regions[cell], place);
  });
  const preconditioning = {
    hierarchy: multigrid ? buildHierarchy(equations.backend, host, passes) : undefined,
    floating: [...pins.values()],
  };
  if (settings.algorithm === 'coupled') return coupledCorrector(equations, preconditioning);

  // In a time step inertia does the work of relaxation.
  const unrelaxed = { velocity: 1, pressure: 1, consistent: true };
  return segregatedCorrector(
    equations,
    preconditioning,
    problem.schemes.time ? unrelaxed : problem.relaxation,
  );
}
