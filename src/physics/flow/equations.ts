// Momentum and continuity. Every flux is a difference from the cell's own value: what is left out
// sums to zero over the cell's faces.
import type { Equation } from '../../fv/block-system.ts';
import type { Face } from '../../fv/face.ts';
import { areaGradient, convection } from '../../fv/fluxes.ts';
import { f, total } from '../../symbolic/formula.ts';
import type { Value } from '../../symbolic/value.ts';
import { frozen, isFixed, isZero, lift, linearised, named } from '../../symbolic/value.ts';
import type { Flow } from './flow.ts';

export function momentumEquation(flow: Flow): Equation {
  return {
    unknown: flow.velocity,
    inertia: () => flow.density,
    fixed: () => flow.problem.solid && { where: flow.solid, value: lift(0) },
    flux(face) {
      const convected = flow.problem.schemes.creeping
        ? 0
        : convection(face, frozen(flow.massFlux(face)), flow.carried);
      const push = f`${named('pToFace', flow.facePressure.change(face))} * ${face.area}`;
      return named(
        'momentumFlux',
        f`${named('convection', convected)} + ${push} - ${traction(flow, face)} + ${upwindRelief(flow, face)}`,
        'momentumFlux = mass flux * (U_f - U) + (p_f - p) * area - traction; upwind in the Jacobian',
      );
    },
    source() {
      const forces = total(flow.contributions.all('force').map((force) => force()));
      const inertia = flow.temporal.ddt('velocity', flow.velocity, flow.density);
      const drag = isZero(flow.drag()) ? 0 : f`${flow.drag()} & ${flow.velocity}`;
      return f`${forces} - ${drag} - ${inertia} - ${linearised(0, jacobianTerms(flow))}`;
    },
  };
}

/**
 * A share of Newton's term; and, as a cell may lose more than it gains until continuity holds, its
 * net outflow. That keeps its diagonal as large as Rhie-Chow assumes it to be, which the smoother needs.
 */
function jacobianTerms(flow: Flow): Value {
  const { domain, velocity, temporal } = flow;
  if (flow.problem.schemes.creeping || (temporal.scheme && !isFixed(flow.density))) return lift(0);
  const outflow = domain.overFaces('add', (face) => flow.massFlux(face), ['link', 'boundary']);
  const newton = temporal.scheme
    ? 0
    : f`${flow.newton} * frozen(${flow.density}) * (${velocity} & ${flow.velocityGradient})`;
  const outflowRate = named('outflowRate', f`max(${outflow}, 0) / ${domain.volume}`);
  return f`${outflowRate} * ${velocity} + ${newton}`;
}

/**
 * The Jacobian convects by upwind, whose numerical diffusion a better scheme lacks, so its corrections
 * fall short. It takes that back, up to a share of the true diffusion: no link then changes sign.
 */
function upwindRelief(flow: Flow, face: Face): Value {
  const { creeping, convection, time } = flow.problem.schemes;
  if (creeping || time || convection.method === 'upwind' || face.kind !== 'link') return lift(0);
  const allowed = f`${flow.newton} * ${flow.blend} * ${flow.faceViscosity(face)} * ${face.conductance}`;
  const relief = named('upwindRelief', f`min(${allowed}, 0.5 * abs(${flow.massFlux(face)}))`);
  return linearised(0, f`frozen(${relief}) * ${face.jump(flow.velocity)}`);
}

/** The force of every stress but pressure on a cell through one face. */
function traction(flow: Flow, face: Face): Value {
  const stresses = [transposedStress(flow), ...flow.stresses];
  const interpolated = stresses
    .filter((stress) => !isZero(stress))
    .map((stress) => f`${face.area} & ${face.weight} * ${face.jump(stress)}`);
  return total([
    viscousTraction(flow, face),
    ...interpolated,
    linearised(
      0,
      f`frozen(${flow.stiffness(face)}) * ${face.conductance} * ${face.jump(flow.velocity)}`,
    ),
    flow.traction(face),
  ]);
}

function viscousTraction(flow: Flow, face: Face): Value {
  const viscosity = frozen(flow.faceViscosity(face));
  if (isZero(viscosity)) return viscosity;
  const whole = named(
    'traction',
    f`${viscosity} * ${areaGradient(face, flow.carried)}`,
    'traction = viscosity * |area| * normal gradient of U',
  );
  if (!face.onBoundary) return whole;
  return f`${whole} - ${flow.conditions.shearOnly(face)} * (${whole} & ${face.normal}) * ${face.normal}`;
}

/** The rest of the viscous stress has no divergence at constant viscosity and density. */
function transposedStress(flow: Flow): Value {
  const viscosity = f`${flow.viscosity} + ${flow.eddyViscosity}`;
  if (isFixed(viscosity) && !flow.compressible) return lift(0);
  return frozen(f`${viscosity} * dev2(T(${flow.velocityGradient}))`);
}

/** The force of a cell's fluid on a unit area of a face, less pressure. */
export function faceStress(flow: Flow, face: Face): Value {
  const viscous = f`${flow.faceViscosity(face)} * dev(twoSymm(${face.mean(flow.velocityGradient)}))`;
  const stress = total([viscous, ...flow.stresses.map((each) => face.mean(each))]);
  return f`-(${face.normal} & ${stress}) - ${flow.traction(face)} / ${face.size}`;
}

/** For volume; or for mass, divided by a typical density so that the rows of both are alike. */
export function continuityEquation(flow: Flow): Equation {
  const perDensity = (value: Value): Value => f`${value} / ${flow.typical.density}`;
  return {
    unknown: flow.pressure,
    constrains: flow.velocity,
    floats: true,
    flux(face) {
      const excess = flow.rhieChow.excess(face);
      if (!flow.compressible) return excess;
      const flux = flow.volumeFlux(face);
      const denser = f`${flow.faceDensity(face, flux)} - ${flow.density}`;
      return perDensity(
        f`${denser} * ${flux} + ${flow.density} * (${excess} - ${flow.frameFlux(face)})`,
      );
    },
    source: () =>
      flow.compressible
        ? perDensity(
            f`-${flow.temporal.conservedDdt('density', flow.density)} - ${flow.pseudoTime.ddt(flow.density)}`,
          )
        : lift(0),
  };
}
