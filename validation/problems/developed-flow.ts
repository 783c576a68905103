// Developed laminar flow of a fluid whose viscosity depends on the shear rate, by quadrature.
import { root, sum } from '../support/measures.ts';

export interface DevelopedFlow {
  /** The fall of kinematic pressure along a unit length. */
  readonly gradient: number;
  speed(fromMiddle: number): number;
}

const steps = 400;

/** `radius` is half the height of a channel. The shear stress is linear in the distance from the middle. */
export function developedFlow(
  viscosity: (shearRate: number) => number,
  shape: 'channel' | 'pipe',
  radius: number,
  meanSpeed: number,
): DevelopedFlow {
  const dimensions = shape === 'pipe' ? 2 : 1;
  const shares = Array.from({ length: steps }, (_, i) => (i + 0.5) / steps);
  const logRoot = (reach: number, of: (x: number) => number): number =>
    Math.exp(root((log) => of(Math.exp(log)), -reach, reach));
  const ratesAt = (wallStress: number): number[] =>
    shares.map((share) => logRoot(150, (rate) => rate * viscosity(rate) - share * wallStress));
  const meanOf = (rates: number[]): number =>
    (radius * sum(rates.map((rate, i) => rate * shares[i] ** dimensions))) / steps;
  const wallStress = logRoot(25, (stress) => meanOf(ratesAt(stress)) - meanSpeed);
  const rates = ratesAt(wallStress);
  return {
    gradient: (dimensions * wallStress) / radius,
    speed(fromMiddle) {
      const at = (steps * Math.abs(fromMiddle)) / radius;
      return (
        (radius * sum(rates.map((rate, i) => rate * Math.min(Math.max(i + 1 - at, 0), 1)))) / steps
      );
    },
  };
}

export const herschelBulkley =
  (tau0: number, k: number, n: number, nu0: number) =>
  (rate: number): number =>
    Math.min(nu0, (tau0 + k * rate ** n) / rate);
