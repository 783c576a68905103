// What a gas makes of the `extras` of its boundary conditions.
import type { Face, FaceFormula } from '../../fv/face.ts';
import type { Unknown } from '../../fv/unknown.ts';
import { define, f } from '../../symbolic/formula.ts';
import type { Value } from '../../symbolic/value.ts';
import { frozen, isZero, lift } from '../../symbolic/value.ts';
import type { MixedForm } from '../field-input.ts';
import type { Flow } from '../flow/flow.ts';
import type { Properties } from '../flow/terms.ts';
import type { Contribution, ModelContext } from '../model.ts';
import type { PatchData } from '../patch-data.ts';

/** `total` is (gamma - 1) / gamma where the given temperature is a total one. */
export function staticTemperature(
  R: number,
  flow: Flow,
  face: Face,
  given: Value,
  patches: PatchData<MixedForm>,
): Value {
  const share = patches.extra('total')(face);
  if (isZero(share)) return given;
  return f`${given} - min(${share} * ${0.5 / R} * magSqr(${face.far(flow.velocity)}), 0.9 * ${given})`;
}

/** `isentropic` is (gamma - 1) / gamma. At 0 this is the form for low speeds. */
export function isentropicDynamicPressure(R: number, flow: Flow, T: Unknown): FaceFormula {
  const isentropic = flow.patches.pressure.extra('isentropic');
  return (face) => {
    const head = f`${0.5 / R} * magSqr(${face.far(flow.velocity)}) / ${face.far(T)}`;
    const given = { head, share: isentropic(face), total: flow.conditions.pressureValue(face) };
    return define(
      given,
      'loss = -total * expm1(share ? -log1p(share * head) / share : -log1p(head))',
    ).loss;
  };
}

/**
 * The pressure on an outlet, from the Riemann problem there. An expansion
 * stops at the speed of sound, so a lower pressure beyond cannot act. Nor can a higher one on a
 * supersonic stream, until it passes that behind a normal shock.
 */
export function outletPressure(
  R: number,
  gamma: number,
  flow: Flow,
  T: Unknown,
): Properties['actingPressure'] {
  return (face, given) => {
    const speed = f`(${flow.velocity} & ${face.normal}) - ${flow.frameFlux(face)} / ${face.size}`;
    const Mach = f`${speed} / sqrt(${gamma * R} * ${T})`;
    const p = flow.pressure;
    const sonic = f`${p} * pow((2 + ${gamma - 1} * clamp(${Mach}, 0, 1)) / ${gamma + 1}, ${(2 * gamma) / (gamma - 1)})`;
    const shockRise = f`${p} * ${(2 * gamma) / (gamma + 1)} * (sqr(${Mach}) - 1)`;
    const supersonic = f`${p} + max(${given} - ${p} - ${shockRise}, 0)`;
    const subsonic = f`${given} + (${Mach} > 0 ? max(${sonic} - ${given}, 0) : 0)`;
    return f`${Mach} > 1 ? ${supersonic} : ${subsonic}`;
  };
}

/** The faces on which the given velocity is a mass flux, and the density that turns it into a speed. */
export function massInflow(
  R: number,
  flow: Flow,
  T: Unknown,
  patches: PatchData<MixedForm>,
): { where: FaceFormula; density: FaceFormula } {
  const given = patches.values((form) => form.value);
  return {
    where: flow.patches.velocity.extra('perDensity'),
    density: (face) => f`${flow.pressure} / (${R} * (${given(face)} > 0 ? ${given(face)} : ${T}))`,
  };
}

/** d(p)/dt + w d(p)/dn = w (`far` - p) `pull`, for the speed w of sound that leaves; `wave` is gamma. */
export function waveOutlets(
  R: number,
  { flow, temporal, domain }: ModelContext,
  T: Unknown,
): Contribution {
  const { pressure, velocity, patches } = flow;
  const gamma = patches.pressure.extra('wave');
  const face = domain.faces.get('boundary');
  if (!face || isZero(gamma(face))) return {};
  const pull = patches.pressure.extra('pull');
  const far = patches.pressure.values(({ extras }) => extras?.far, {
    level: flow.pressureLevel,
  });
  const offset =
    temporal.scheme &&
    temporal.pastOnFaces('waveOffset', (each) => (each.onBoundary ? each.jump(pressure) : lift(0)));
  const boundaryPressureChange: Contribution['boundaryPressureChange'] = (face, inner) => {
    const speed = frozen(
      f`max((${velocity} & ${face.normal}) + sqrt(${gamma(face)} * ${R} * ${T}), 1e-15)`,
    );
    const memory = offset ? f`1 / (${speed} * ${temporal.deltaT})` : 0;
    const old = offset
      ? f`${temporal.past('pressure', pressure).old} - ${inner} + ${offset.old(face)}`
      : 0;
    const change = f`(${memory} * ${old} + ${pull(face)} * (${far(face)} - ${inner})) / (${memory} + ${pull(face)} + 1 / ${face.distance})`;
    const present = offset ? f`${temporal.betweenSteps} ? ${old} : ${change}` : change;
    return { where: gamma(face), value: present };
  };
  return { boundaryPressureChange };
}
