import type { Backend, DeviceArray, Step } from '../../compute/backend.ts';
import { paddedLength } from '../../compute/combine.ts';
import { needsGradient } from '../../fv/convection.ts';
import { copyCoefficient, gatherResidual, TERM_WORDS } from '../../fv/face-terms.ts';
import type { FvMesh, HostMesh } from '../../fv/fv-mesh.ts';
import { boundaryFaceCount, uploadMesh, valueCount } from '../../fv/fv-mesh.ts';
import { Gradients } from '../../fv/gradient.ts';
import type { GradientScheme } from '../../fv/schemes.ts';
import { History } from '../../fv/time.ts';
import { flowFormat } from '../../linear/formats/flow.ts';
import type { Matrix } from '../../linear/matrix.ts';
import { createMatrix } from '../../linear/matrix.ts';
import { boundaryKernel, record } from './kernels/boundary.ts';
import type { CellTermsVariant } from './kernels/cell-terms.ts';
import { cellTermsKernel } from './kernels/cell-terms.ts';
import { coefficientLanes, faceFluxKernel } from './kernels/face-flux.ts';
import { matrixKernel } from './kernels/matrix.ts';
import { ratesKernel } from './kernels/rates.ts';
import type { FlowSchemes } from './problem.ts';
import type { SourceRecords } from './source-records.ts';

/** What changes between iterations without changing any kernel. */
export interface Coefficients {
  /** The factor of the new state in the time derivative; 0 when steady. */
  readonly inertia: number;
  /** Damps corrections as a local time step of Courant number 1 / pseudoTime would. */
  readonly pseudoTime: number;
  /** From 0 for Picard's linearisation of convection to 1 for Newton's. */
  readonly newton: number;
  /** From 0 for upwind to 1 for the convection scheme that was asked for. */
  readonly blend: number;
}

/** The discrete momentum and continuity equations on one backend, in the solver's units. */
export class FlowEquations {
  readonly mesh: FvMesh;
  /** (u, v, w, p) in each cell, and then on each boundary face. */
  readonly state: DeviceArray;
  readonly residual: DeviceArray;
  readonly rates: DeviceArray;
  /** One number for each face, as last copied from the face terms. */
  readonly faceValues: DeviceArray;
  /** Of the state, and of the Rhie-Chow defect in `faceValues`. */
  readonly history?: { readonly cells: History; readonly faces: History };

  private readonly gradients: DeviceArray;
  private readonly conditions: DeviceArray;
  private readonly faceTerms: DeviceArray;
  private readonly sources: { accelerations?: DeviceArray; resistances?: DeviceArray };
  private readonly tunable: Step[] = [];
  private readonly faceSteps: Step[];
  private readonly residualSteps: Step[];
  private readonly copySteps: Record<'flux' | 'defect', Step>;
  private coefficients: Coefficients = { inertia: 0, pseudoTime: 0, newton: 0, blend: 1 };

  constructor(
    readonly backend: Backend,
    host: HostMesh,
    private readonly schemes: FlowSchemes,
    private readonly viscosity: number,
    { accelerations, resistances }: SourceRecords,
  ) {
    const { topology } = host;
    this.mesh = uploadMesh(backend, host);
    this.state = backend.zeros(4 * valueCount(topology));
    this.residual = backend.zeros(4 * topology.cellCount);
    this.rates = backend.zeros(valueCount(topology));
    this.gradients = backend.zeros(12 * topology.cellCount);
    this.conditions = backend.zeros(record.WORDS * boundaryFaceCount(topology));
    this.faceTerms = backend.zeros(TERM_WORDS * topology.faceCount);
    this.faceValues = backend.zeros(paddedLength(topology.faceCount));
    this.sources = {
      accelerations: accelerations && backend.upload(accelerations.slice()),
      resistances: resistances && backend.upload(resistances.slice()),
    };
    this.history = schemes.time && {
      cells: new History(backend, schemes.time, this.state),
      faces: new History(backend, schemes.time, this.faceValues),
    };

    this.faceSteps = this.bindFaces(host);
    this.residualSteps = [gatherResidual(backend, this.mesh, this.faceTerms, this.residual)];
    if (this.history || accelerations || resistances) {
      this.residualSteps.push(this.bindCellTerms('residual'));
    }
    const copy = (lane: number): Step =>
      copyCoefficient(backend, this.faceTerms, lane, this.faceValues);
    this.copySteps = { flux: copy(coefficientLanes.flux), defect: copy(coefficientLanes.defect) };
  }

  set(coefficients: Partial<Coefficients>): void {
    this.coefficients = { ...this.coefficients, ...coefficients };
    for (const step of this.tunable) step.set({ ...this.coefficients });
  }

  setConditions(records: Float64Array): void {
    this.backend.write(this.conditions, records);
  }

  setSources(records: SourceRecords): void {
    for (const name of ['accelerations', 'resistances'] as const) {
      const [array, values] = [this.sources[name], records[name]];
      if (array && values) this.backend.write(array, values);
    }
  }

  evaluateBoundary(): void {
    this.backend.run(this.faceSteps.slice(0, 1));
  }

  /** Brings boundary values, gradients and face terms up to date with the state. */
  evaluateFaces(): void {
    this.backend.run(this.faceSteps);
  }

  evaluateResidual(): void {
    this.backend.run([...this.faceSteps, ...this.residualSteps]);
  }

  copyToFaceValues(coefficient: 'flux' | 'defect'): void {
    this.backend.run([this.copySteps[coefficient]]);
  }

  /** The coupled matrix, and a function that assembles it from the face terms as they stand. */
  linearise(): { matrix: Matrix; assemble(): void } {
    const { backend, mesh, faceTerms } = this;
    const { cellCount, linkingFaceCount, internalFaceCount, rotations, frame } = mesh.topology;
    const planar = frame.dimensions < 3;
    const matrix = createMatrix(backend, mesh.pattern, flowFormat(planar));
    const { links, linkTails, rowSums } = matrix;
    const faces = backend.bind(matrixKernel, {
      count: cellCount,
      variant: { rotations, planar },
      arrays: { ...mesh.arrays, faceTerms, links, linkTails, rowSums },
      params: { linkingFaces: linkingFaceCount, internalFaces: internalFaceCount },
    });
    let cells: Step | undefined;
    const assemble = (): void => {
      const { inertia, pseudoTime, newton } = this.coefficients;
      const acts = inertia + pseudoTime + newton > 0 || this.sources.resistances;
      backend.run(acts ? [faces, (cells ??= this.bindCellTerms('matrix', rowSums))] : [faces]);
    };
    return { matrix, assemble };
  }

  /** Writes a_P / V of each cell to `rates`. With no viscosity that is the Courant number of a unit step. */
  bindRates(rates: DeviceArray, viscosity: number): Step {
    const { topology, arrays } = this.mesh;
    return this.backend.bind(ratesKernel, {
      count: topology.cellCount,
      variant: topology.rotations,
      arrays: { ...arrays, state: this.state, rates },
      params: { viscosity },
    });
  }

  private bindFaces(host: HostMesh): Step[] {
    const { backend, mesh, schemes, viscosity, state, rates, conditions, faceTerms } = this;
    const { convection, velocityGradient, pressureGradient, skewCorrection: skew } = schemes;
    const { cellCount, internalFaceCount, rotations } = mesh.topology;
    const transient = this.history !== undefined;
    const ownGradient =
      needsGradient(convection) && !sameGradient(convection.gradient, velocityGradient);
    const { gradients } = this;
    const convectionGradients = ownGradient ? backend.zeros(12 * cellCount) : gradients;
    const anchors = this.history?.faces.anchor;
    const arrays = { ...mesh.arrays, state, rates, gradients, anchors, faceTerms };

    const boundary = (output: 'values' | 'terms', sideways: boolean): Step =>
      backend.bind(boundaryKernel, {
        count: boundaryFaceCount(mesh.topology),
        variant: { output, transient },
        arrays: { ...arrays, conditions },
        params: { firstFace: internalFaceCount, skew: +sideways, viscosity, inertia: 0 },
      });
    const builder = new Gradients(backend, host, mesh, skew);
    const [u, c] = [velocityGradient, convection.gradient];
    const takeGradients = builder.of(state, gradients, [u, u, u, pressureGradient]);
    const fluxes = [
      boundary('terms', skew),
      backend.bind(faceFluxKernel, {
        count: internalFaceCount,
        variant: { rotations, convection, skew, transient, ownGradient },
        arrays: { ...arrays, convectionGradients },
        params: { viscosity, inertia: 0, blend: 1, correctionLimit: schemes.diffusion.limit },
      }),
    ];
    this.tunable.push(...fluxes);

    return [
      boundary('values', false),
      ...takeGradients,
      // On a skewed mesh boundary values need gradients, which need boundary values.
      ...(skew ? [boundary('values', true), ...takeGradients] : []),
      ...(ownGradient ? builder.of(state, convectionGradients, [c, c, c, c]) : []),
      this.bindRates(rates, viscosity),
      ...(this.sources.resistances ? [this.bindCellTerms('rate')] : []),
      ...fluxes,
    ];
  }

  private bindCellTerms(output: CellTermsVariant['output'], rowSums?: DeviceArray): Step {
    const { mesh, state, rates, gradients, residual, sources } = this;
    const anchors = this.history?.cells.anchor;
    const step = this.backend.bind(cellTermsKernel, {
      count: mesh.topology.cellCount,
      variant: {
        output,
        transient: anchors !== undefined,
        acceleration: sources.accelerations !== undefined,
        resistance: sources.resistances !== undefined,
      },
      arrays: { ...mesh.arrays, ...sources, state, rates, gradients, anchors, residual, rowSums },
      params: this.coefficients,
    });
    this.tunable.push(step);
    return step;
  }
}

function sameGradient(a: GradientScheme, b: GradientScheme): boolean {
  return a.method === b.method && a.limit === b.limit;
}
