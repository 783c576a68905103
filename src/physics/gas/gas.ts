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
import { addHeatedWalls } from '../heat/walls.ts';
import type { BuiltModel, Model, ModelContext } from '../model.ts';
import { addGasConditions, staticTemperature } from './conditions.ts';
import { keepMass, keepPositive } from './guards.ts';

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
    fields: [gas.temperature, ...derived],
    compressible: true,
    build: (context) => build(gas, context),
  };
}

function build(gas: Gas, context: ModelContext): BuiltModel {
  const { flow, domain, named, problem, strategy, shared } = context;
  const { R, Cp, transport, schemes } = gas;
  const { pressure, velocity } = flow;
  const [level] = firstRange(problem, 'T');
  const { unknown: T, patches } = context.unknown(gas.temperature, {
    ...{ gradient: schemes.gradient, level },
    heldValue: (face, given, own) => staticTemperature(gas, flow, face, given, own),
  });
  T.leastScale = 1e-3 * level;

  // The departure from a typical density keeps its digits at any Mach number.
  const typical = flow.pressureLevel / (R * level);
  flow.density = [raised(typical, f`(${pressure} - ${typical * R} * ${T}) / (${R} * ${T})`[0])];
  flow.typical.density = typical;
  flow.viscosity =
    'mu' in transport
      ? lift(transport.mu)
      : domain.store('mu', f`${transport.As} * sqrt(${T}) / (1 + ${transport.Ts} / ${T})`);
  const carried = {
    domain,
    value: flow.density,
    schemes: { ...schemes, convection: gas.densityScheme },
    blend: flow.blend,
  };
  flow.faceDensity = (face, flux) =>
    f`${flow.density} + ${carriedChange(face, frozen(flux), carried)}`;
  const sound = f`sqrt(${(R * Cp) / (Cp - R)} * ${T})`;
  const [typicalSound, { speed }] = [Math.sqrt(((R * Cp) / (Cp - R)) * level), flow.typical];
  // A linear solution knows nothing of choking, and may ask for any speed.
  velocity.coordinates = limitedCoordinates(0.5 * Math.max(typicalSound, speed));
  named.set('rho', flow.density).set('Ma', f`mag(${velocity}) / ${sound}`);

  const conductivity: FaceFormula = (face) => {
    const viscosity = face.onBoundary
      ? flow.viscosity
      : faceMean(face, flow.viscosity, schemes.diffusion);
    return frozen(
      f`${Cp} * (${viscosity} / ${prandtlNumber(gas)} + ${shared.eddyDiffusivity?.(face) ?? 0})`,
    );
  };
  const wallHeatFlux = addHeatedWalls(T, patches, conductivity);
  addGasConditions(gas, context, T, patches);
  Object.assign(strategy, {
    newtonShare: 0,
    mixingDepth: context.clock.scheme ? 5 : 10,
    patience: 40,
    // Shocks can move only a few cells in an iteration, so a faster flow starts with shorter steps.
    startingRate: (20 * Math.min(speed / typicalSound, 1) * speed) / domain.topology.frame.length,
  });
  const guards = [keepPositive(context, [pressure, T]), keepMass(context, f`1 / (${R} * ${T})`)];
  const waveRate: FaceFormula = (face) =>
    f`${flow.rhieChow.passage(face)} + 0.5 * ${face.mean(sound)} * ${face.size}`;
  return {
    ...Object.assign({}, ...guards),
    prepare: () => guards.forEach((guard) => guard.prepare?.()),
    coupled: [energyEquation(gas, context, T, conductivity)],
    onBoundary: { wallHeatFlux },
    stepRate: gas.acousticStep
      ? () => f`${domain.overFaces('add', waveRate, ['link', 'boundary'])} / ${domain.volume}`
      : undefined,
  };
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
  const { flow, domain, clock } = context;
  const { pressure, velocity } = flow;
  const enthalpy = f`${Cp} * ${T} + 0.5 * magSqr(${velocity})`;
  const unit = 1 / (Cp * flow.typical.density);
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
      return f`${unit} * (${carried} - ${conducted} + ${viscousWork} + ${pressureWork})`;
    },
    source() {
      const heat = ['h', 'e'].map((name) => context.sourceOf(name, frozen(f`${Cp} * ${T}`)));
      const change = f`${clock.ddt('enthalpy', enthalpy, flow.density)} - ${clock.ddt('pressure', pressure)} - ${flow.pseudoDdt(pressure.value)}`;
      return f`${unit} * (${heat[0]} + ${heat[1]} - ${change})`;
    },
  };
}
