import { fromFrame, toFrame } from '../../fv/frame.ts';
import { valueCount } from '../../fv/fv-mesh.ts';
import type { Topology } from '../../fv/topology.ts';
import { rotate } from '../../linear/pattern.ts';
import { FACE_WORDS, WEIGHT } from '../../fv/face-geometry.ts';
import type { HostMesh } from '../../fv/fv-mesh.ts';
import type { BoundaryRecords } from './boundary-records.ts';
import type { FlowProblem } from './problem.ts';
import type { FlowFields } from './solver-types.ts';
import type { Units } from './units.ts';
import { rangeOf } from './units.ts';

type CellFields = Pick<FlowFields, 'velocity' | 'pressure'>;

/** Converts between the case's order, axes and units and the solver's. */
export class Transfer {
  private readonly topology: Topology;
  private readonly joinWeights: Map<number, number>;

  constructor(
    private readonly problem: FlowProblem,
    { topology, faces }: HostMesh,
    private readonly units: Units,
    private readonly boundary: Pick<BoundaryRecords, 'regions' | 'floating'>,
  ) {
    this.topology = topology;
    this.joinWeights = new Map(
      [...topology.joins.keys()].map((face) => [face, faces[FACE_WORDS * face + WEIGHT]]),
    );
  }

  /** A uniform first pressure says nothing, and is moved to the level that the boundaries hold. */
  initialState(): Float64Array {
    const { initial } = this.problem;
    const [low, high] = rangeOf([initial.pressure]) ?? [0, 0];
    return this.pack(initial, 1, low === high ? low : this.units.pressureLevel);
  }

  /** `period` multiplies the values: a unit of time for rates of change. */
  pack({ velocity, pressure }: CellFields, period: number, level = 0): Float64Array {
    const { topology, units } = this;
    const packed = new Float64Array(4 * valueCount(topology));
    topology.caseCells.forEach((cell, place) => {
      toFrame(topology.frame, velocity, 3 * cell, period / units.speed, packed, 4 * place);
      packed[4 * place + 3] = (period * (pressure[cell] - level)) / units.pressure;
    });
    return packed;
  }

  unpack(packed: Float64Array, period: number, level = 0): CellFields {
    const { topology, units } = this;
    const velocity = new Float64Array(3 * topology.cellCount);
    const pressure = new Float64Array(topology.cellCount);
    topology.caseCells.forEach((cell, place) => {
      fromFrame(topology.frame, packed, 4 * place, units.speed / period, velocity, 3 * cell);
      pressure[cell] = level + (units.pressure * packed[4 * place + 3]) / period;
    });
    return { velocity, pressure };
  }

  packFluxes(fluxes: Float64Array, period: number): Float64Array {
    const factor = period / this.units.flux;
    return Float64Array.from(this.topology.caseFaces, (face) => factor * fluxes[face]);
  }

  unpackFluxes(packed: Float64Array, period: number): Float64Array {
    const { caseFaces, joins } = this.topology;
    const fluxes = new Float64Array(this.problem.mesh.owner.length);
    const factor = this.units.flux / period;
    for (let face = 0; face < caseFaces.length; face++)
      fluxes[caseFaces[face]] = factor * packed[face];
    for (const { face, partner } of joins.values()) fluxes[partner] = -fluxes[face];
    return fluxes;
  }

  fields(state: Float64Array, fluxes: Float64Array): Omit<FlowFields, 'time' | 'memory'> {
    const cells = this.unpack(state, 1, this.units.pressureLevel);
    const { boundaryVelocity, boundaryPressure } = this.boundaryValues(state);
    const { owner, neighbour } = this.problem.mesh;
    const { regions } = this.boundary;
    const shifts = this.levelShifts(cells.pressure);
    for (let cell = 0; cell < regions.length; cell++) cells.pressure[cell] += shifts[regions[cell]];
    for (let face = 0; face < boundaryPressure.length; face++) {
      boundaryPressure[face] += shifts[regions[owner[neighbour.length + face]]];
    }
    return { ...cells, boundaryVelocity, boundaryPressure, flux: this.unpackFluxes(fluxes, 1) };
  }

  /** For each region. One with no level of its own takes the reference value, in its first cell if not in the reference cell. */
  private levelShifts(pressure: Float64Array): number[] {
    const { regions, floating } = this.boundary;
    const { cell: reference, value } = this.problem.pressureReference;
    const shifts: number[] = [];
    regions.forEach((region, cell) => {
      if (region < shifts.length && cell !== reference) return;
      shifts[region] = floating.has(region) ? value - pressure[cell] : 0;
    });
    return shifts;
  }

  private boundaryValues(
    state: Float64Array,
  ): Pick<FlowFields, 'boundaryVelocity' | 'boundaryPressure'> {
    const { topology, units } = this;
    const { frame, solverCells, caseFaces, faceCells, rotations } = topology;
    const { owner, neighbour } = this.problem.mesh;
    const boundaryPressure = new Float64Array(owner.length - neighbour.length);
    const boundaryVelocity = new Float64Array(3 * boundaryPressure.length);
    const set = (caseFace: number, values: Float64Array, index: number): void => {
      const place = caseFace - neighbour.length;
      fromFrame(frame, values, 4 * index, units.speed, boundaryVelocity, 3 * place);
      boundaryPressure[place] = units.pressureLevel + units.pressure * values[4 * index + 3];
    };

    for (let face = neighbour.length; face < owner.length; face++)
      set(face, state, solverCells[owner[face]]);
    for (let face = topology.internalFaceCount; face < topology.faceCount; face++) {
      set(caseFaces[face], state, faceCells[2 * face + 1]);
    }
    for (const [face, join] of topology.joins) {
      const [own, other] = [faceCells[2 * face], faceCells[2 * face + 1]];
      const weight = this.joinWeights.get(face) ?? 0.5;
      const far = state.slice(4 * other, 4 * other + 4);
      if (join.rotation) rotate(rotations[join.rotation - 1], far, 0);
      const value = far.map((lane, i) => weight * lane + (1 - weight) * state[4 * own + i]);
      set(join.face, value, 0);
      if (join.rotation) rotate(rotations[join.rotation], value, 0);
      set(join.partner, value, 0);
    }
    return { boundaryVelocity, boundaryPressure };
  }
}
