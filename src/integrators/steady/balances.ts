import type { Face } from '../../fv/face.ts';
import type { Readout } from '../../fv/readout.ts';
import { boundaryReadout, readAll } from '../../fv/readout.ts';
import { isOpenBoundary } from '../../fv/joins.ts';
import { length, vectorAt } from '../../mesh/vector.ts';
import type { Discretisation } from '../../physics/discretisation.ts';
import { faceStress } from '../../physics/flow/equations.ts';
import { lazily } from '../../physics/lazily.ts';
import { f } from '../../symbolic/formula.ts';
import type { BoundaryIntegral } from '../solver-types.ts';

/** Where little passes, a flux is measured against this share of the largest speed over the whole boundary. */
const leastFlow = 1e-3;

/** Sums over the boundary. Only boundary values are read, so they are cheap. */
export class Balances {
  constructor(private readonly discretisation: Discretisation) {}

  /** By name, the share by which what enters differs from what leaves. */
  async imbalances(): Promise<Record<string, number>> {
    const { domain, models, problem } = this.discretisation;
    const shares: Record<string, number> = {};
    if (!problem.frozen) {
      const [fluxes] = await readAll(domain, [this.fluxes()]);
      const net = fluxes.reduce((sum, flux) => sum + flux, 0);
      shares.mass = net && Math.abs(net) / this.throughFlow(fluxes);
    }
    for (const model of models) {
      const found = await model.imbalance?.();
      if (found) shares[found.of] = found.share || 0;
    }
    return shares;
  }

  /** The force and the heat flow on all walls, and the flux and mean pressure of each open patch. */
  async integrals(): Promise<BoundaryIntegral[]> {
    const { domain, flow } = this.discretisation;
    const { mesh, geometry } = domain.host;
    const [fluxes, loads] = await readAll(domain, [this.fluxes(), this.loads()]);
    const through = this.throughFlow(fluxes);
    const integrals: BoundaryIntegral[] = [];
    const walls = { force: [0, 0, 0], gross: 0, heat: 0, grossHeat: 0 };
    for (const patch of mesh.patches.filter(isOpenBoundary)) {
      const sums = { flux: 0, gross: 0, pressure: 0, area: 0 };
      for (let face = patch.start; face < patch.start + patch.size; face++) {
        const at = face - mesh.neighbour.length;
        const area = length(vectorAt(geometry.faceAreas, face));
        const [pressure, heat, ...stress] = loads.subarray(5 * at, 5 * at + 5);
        sums.flux += fluxes[at];
        sums.gross += Math.abs(fluxes[at]);
        sums.pressure += pressure * area;
        sums.area += area;
        if (patch.type !== 'wall') continue;
        stress.forEach((part, axis) => (walls.force[axis] += part * area));
        walls.gross += Math.hypot(...stress) * area;
        walls.heat += Math.max(heat, 0) * area;
        walls.grossHeat += 0.5 * Math.abs(heat) * area;
      }
      if (patch.type === 'wall' || sums.gross <= leastFlow * through) continue;
      integrals.push(
        { name: `${patch.name}.flux`, value: sums.flux, scale: through },
        {
          name: `${patch.name}.${flow.pressure.label}`,
          value: sums.pressure / sums.area + flow.pressureLevel,
          scale: flow.pressure.scale,
        },
      );
    }
    // In a closed vessel the forces cancel, and what is left is measured against their sizes.
    const scale = Math.max(Math.hypot(...walls.force), 0.1 * walls.gross);
    if (scale > 0)
      integrals.push(
        ...walls.force.map((value, axis) => ({ name: `walls.force_${'xyz'[axis]}`, value, scale })),
      );
    if (walls.grossHeat > 0)
      integrals.push({
        name: 'walls.heatIn',
        value: walls.heat,
        scale: Math.max(walls.heat, walls.grossHeat),
      });
    return integrals;
  }

  private throughFlow(fluxes: Float64Array): number {
    const { velocity, compressible, typical } = this.discretisation.flow;
    const least =
      leastFlow * velocity.scale * this.boundaryArea() * (compressible ? typical.density : 1);
    return Math.max(0.5 * fluxes.reduce((sum, flux) => sum + Math.abs(flux), 0), least);
  }

  private readonly boundaryArea = lazily((): number => {
    const { mesh, geometry } = this.discretisation.domain.host;
    let area = 0;
    for (const { start, size } of mesh.patches.filter(isOpenBoundary))
      for (let face = start; face < start + size; face++)
        area += length(vectorAt(geometry.faceAreas, face));
    return area;
  });

  private readonly fluxes = lazily((): Readout<Float64Array> => {
    const { domain, flow } = this.discretisation;
    return boundaryReadout(
      domain,
      (face) => f`${domain.topology.frame.area} * ${flow.writtenFlux(face)}`,
      1,
    );
  });

  /** For each face: pressure, the flux of heat, and the whole force on a unit area. */
  private readonly loads = lazily((): Readout<Float64Array> => {
    const { domain, flow, models } = this.discretisation;
    const heat = models.find(({ onBoundary }) => onBoundary?.wallHeatFlux)?.onBoundary
      ?.wallHeatFlux;
    const loads = (face: Face): ReturnType<typeof f> => {
      const pressure = f`${face.far(f`${flow.pressure} - ${flow.hydrostaticPressure}`)} - ${flow.pressureLevel}`;
      return [
        ...pressure,
        ...f`${heat?.(face) ?? 0}`,
        ...f`${pressure} * ${face.normal} + ${faceStress(flow, face)}`,
      ];
    };
    return boundaryReadout(domain, loads, 5);
  });
}
