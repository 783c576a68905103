import type { PolyMesh, Vector } from '../../src/foam/poly-mesh.ts';
import { computeGeometry } from '../../src/mesh/geometry.ts';
import { vectorList, writeFields } from './cases.ts';
import { vectorsOf } from './measures.ts';

export const kovasznaySource = 'Exact: Kovasznay flow';

/** Re = 40. */
export const viscosity = 1 / 40;
const decay = 1 / (2 * viscosity) - Math.hypot(1 / (2 * viscosity), 2 * Math.PI);

/** The wake of a grid, placed so that the unit square holds one period and the reversed flow. */
export function kovasznay([x, y]: Vector): Vector {
  const strength = Math.exp(decay * (x - 0.25));
  const phase = 2 * Math.PI * (y - 0.5);
  return [1 - strength * Math.cos(phase), (decay / (2 * Math.PI)) * strength * Math.sin(phase), 0];
}

function derivativeAlongX(at: Vector): Vector {
  const [u, v] = kovasznay(at);
  return [decay * (u - 1), decay * v, 0];
}

/**
 * Every patch gets the exact velocity, but for an outlet. That lies at constant x, where the exact
 * pressure is uniform, and gets that pressure and the exact gradient of velocity.
 */
export function writeKovasznayFields(folder: string, mesh: PolyMesh, outlet?: string): void {
  const { faceCentres } = computeGeometry(mesh);
  const U: Record<string, string> = {};
  const p: Record<string, string> = {};
  for (const { name, type, start, size } of mesh.patches) {
    if (type === 'empty') continue;
    const centres = vectorsOf(faceCentres.subarray(3 * start, 3 * (start + size)));
    if (name === outlet) {
      U[name] = `type fixedGradient; gradient ${vectorList(centres.map(derivativeAlongX))};`;
      p[name] = 'type fixedValue; value uniform 0;';
    } else {
      U[name] = `type fixedValue; value ${vectorList(centres.map(kovasznay))};`;
      p[name] = 'type zeroGradient;';
    }
  }
  writeFields(folder, { U, p });
}
