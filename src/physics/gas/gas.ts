import type { Equation } from '../../fv/block-system.ts';
import type { FaceFormula } from '../../fv/face.ts';
import { areaGradient, carriedChange, convection, faceMean } from '../../fv/fluxes.ts';
import type { ConvectionScheme } from '../../fv/schemes.ts';
import type { Unknown } from '../../fv/unknown.ts';
import { limitedCoordinates } from '../../fv/unknown.ts';
import { raised } from '../../symbolic/algebra.ts';
import { f } from '../../symbolic/formula.ts';
import { frozen, isZero, lift } from '../../symbolic/value.ts';
import type { FieldInfo, FieldInput, TransportSchemes } from '../field-input.ts';
import { faceStress } from '../flow/equations.ts';
import { firstRange } from '../flow/units.ts';
import { heatBalance } from '../heat/balance.ts';
import { heatedWalls, wallHeatFlux } from '../heat/walls.ts';
import type { Contribution, Model, ModelContext } from '../model.ts';
import {
  isentropicDynamicPressure,
  massInflow,
  outletPressure,
  staticTemperature,
  waveOutlets,
} from './conditions.ts';
import { keepMass, positiveLimits, vacuumCheck } from './guards.ts';

/** A perfect gas with constant specific heats, for a unit mass. */
export interface Gas {
  readonly R: number;
  readonly Cp: number;
  readonly transport:
    | { readonly mu: number; readonly Pr: number }
    /** Sutherland's law, with the modified Eucken conductivity. */
    | { readonly As: number; readonly Ts: number };
  readonly temperature: FieldInput;
  /** Its convection is that of total enthalpy. */
  readonly schemes: TransportSchemes;
  readonly densityScheme: ConvectionScheme;
  /** The Courant number counts the speed of sound. */
  readonly acousticStep?: boolean;
}

const derived: FieldInfo[] = [
  { name: 'rho', components: 1, dimensions: [1, -3, 0, 0, 0, 0, 0] },
  { name: 'Ma', components: 1, dimensions: [0, 0, 0, 0, 0, 0, 0] },
];

export function prandtlNumber({ R, Cp, transport }: Pick<Gas, 'R' | 'Cp' | 'transport'>): number {
  return 'Pr' in transport ? transport.Pr : Cp / (1.32 * (Cp - R) + 1.77 * R);
}

export function gasModel(gas: Gas): Model {
  return {
    name: 'the gas',
    fields: [gas.temperature, ...derived],
    compressible: true,
    build: (context) => build(gas, context),
  };
}

function build(gas: Gas, context: ModelContext): Contribution[] {
  const { flow, domain, problem } = context;
  const { R, Cp, transport, schemes } = gas;
  const { pressure, velocity } = flow;
  const conductivity: FaceFormula = (face) => {
    const onFace = face.onBoundary ? viscosity : faceMean(face, viscosity, schemes.diffusion);
    return frozen(f`${Cp} * (${onFace} / ${prandtlNumber(gas)} + ${flow.eddyDiffusivity(face)})`);
  };
  const [level] = firstRange(problem, 'T');
  const { unknown: T, patches } = context.unknown(gas.temperature, {
    ...{ gradient: schemes.gradient, level },
    heldValue: (face, given, own) => staticTemperature(R, flow, face, given, own),
    furtherChange: heatedWalls(conductivity),
  });
  Object.assign(T, positiveLimits(T), { leastScale: 1e-3 * level });

  // The departure from a typical density keeps its digits at any Mach number.
  const typicalDensity = flow.pressureLevel / (R * level);
  const departure = f`(${pressure} - ${typicalDensity * R} * ${T}) / (${R} * ${T})`;
  const density = [raised(typicalDensity, departure[0])];
  const viscosity =
    'mu' in transport
      ? lift(transport.mu)
      : domain.store('mu', f`${transport.As} * sqrt(${T}) / (1 + ${transport.Ts} / ${T})`);
  const carried = {
    domain,
    value: density,
    schemes: { ...schemes, convection: gas.densityScheme },
    blend: flow.blend,
  };
  const inflow = massInflow(R, flow, T, patches);
  const sound = f`sqrt(${(R * Cp) / (Cp - R)} * ${T})`;
  const typicalSound = Math.sqrt(((R * Cp) / (Cp - R)) * level);
  const waveFlux: FaceFormula = (face) =>
    f`${flow.halfFlux(face)} + 0.5 * ${face.mean(sound)} * ${face.size}`;

  const energy = energyEquation(gas, context, T, conductivity);
  const balance = problem.schemes.time ? undefined : heatBalance(flow, energy, () => 0);

  const own: Contribution = {
    ...{ density: () => density, typicalDensity, viscosity: () => viscosity },
    faceDensity(face, flux) {
      const convected = f`${density} + ${carriedChange(face, frozen(flux), carried)}`;
      return face.onBoundary
        ? f`${inflow.where(face)} ? ${inflow.density(face)} : ${convected}`
        : convected;
    },
    boundaryVelocity: (face, given) => ({
      where: inflow.where(face),
      value: f`${given} / ${inflow.density(face)}`,
    }),
    dynamicPressure: isentropicDynamicPressure(R, flow, T),
    actingPressure: outletPressure(R, Cp / (Cp - R), flow, T),
    updateLimits: () => ({
      // A linear solution knows nothing of choking, and may ask for any speed.
      velocity: {
        coordinates: limitedCoordinates(0.5 * Math.max(typicalSound, flow.typical.speed)),
      },
      pressure: positiveLimits(pressure),
    }),
    scales() {
      // Shocks can move only a few cells in an iteration, so a faster flow starts with shorter steps.
      const { speed } = flow.typical;
      return {
        rate: (20 * Math.min(speed / typicalSound, 1) * speed) / domain.topology.frame.length,
      };
    },
    machNumber: () => flow.typical.speed / typicalSound,
    coupled: [energy],
    imbalance: balance && (async () => ({ of: 'energy', share: (await balance()).imbalance })),
    derived: { rho: () => density, Ma: () => f`mag(${velocity}) / ${sound}` },
    onBoundary: { wallHeatFlux: wallHeatFlux(T, conductivity) },
    stepRate: gas.acousticStep
      ? () => f`${domain.overFaces('add', waveFlux, ['link', 'boundary'])} / ${domain.volume}`
      : undefined,
  };
  return [
    own,
    waveOutlets(R, context, T),
    vacuumCheck(context, [pressure, T]),
    keepMass(context, f`1 / (${R} * ${T})`),
  ];
}

/**
 * For total energy, so that shocks move at the right speed; and written in total enthalpy, so that
 * where that is uniform it stays so. Rows are divided by the heat capacity of a typical volume.
 */
function energyEquation(
  { Cp, schemes }: Gas,
  context: ModelContext,
  T: Unknown,
  conductivity: FaceFormula,
): Equation {
  const { flow, domain, temporal } = context;
  const { pressure, velocity } = flow;
  const enthalpy = f`${Cp} * ${T} + 0.5 * magSqr(${velocity})`;
  const unit = (): number => 1 / (Cp * flow.typical.density);
  return {
    unknown: T,
    inertia: () => f`${flow.density} / ${flow.typical.density}`,
    flux(face) {
      const carried = convection(face, frozen(flow.massFlux(face)), {
        domain,
        value: enthalpy,
        schemes,
        blend: flow.blend,
      });
      const kappa = conductivity(face);
      const conducted = isZero(kappa)
        ? 0
        : f`${kappa} * ${areaGradient(face, { domain, value: T.value, schemes })}`;
      const viscousWork = frozen(
        f`${face.size} * (${faceStress(flow, face)} & ${face.mean(velocity)})`,
      );
      const pressureWork = f`${face.weight} * ${face.jump(pressure)} * ${flow.frameFlux(face)}`;
      return f`${unit()} * (${carried} - ${conducted} + ${viscousWork} + ${pressureWork})`;
    },
    source() {
      const heat = ['h', 'e'].map((name) => context.sourceOf(name, frozen(f`${Cp} * ${T}`)));
      const change = f`${temporal.ddt('enthalpy', enthalpy, flow.density)} - ${temporal.ddt('pressure', pressure)} - ${flow.pseudoTime.ddt(pressure.value)}`;
      return f`${unit()} * (${heat[0]} + ${heat[1]} - ${change})`;
    },
  };
}
