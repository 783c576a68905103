import type { Equation } from '../../fv/block-system.ts';
import type { FaceFormula } from '../../fv/face.ts';
import type { CellField } from '../../fv/field.ts';
import type { Carried } from '../../fv/fluxes.ts';
import type { Unknown } from '../../fv/unknown.ts';
import { length } from '../../mesh/vector.ts';
import { f, total } from '../../symbolic/formula.ts';
import { Parameter } from '../../symbolic/node.ts';
import type { Pass } from '../../symbolic/pass.ts';
import type { Value } from '../../symbolic/value.ts';
import { frozen, linearised } from '../../symbolic/value.ts';
import type { FieldInfo, FieldInput, TransportSchemes } from '../field-input.ts';
import type { Gravity } from '../gravity.ts';
import { potential } from '../gravity.ts';
import type { Contribution, Model, ModelContext } from '../model.ts';
import type { Fluid } from '../rheology/fluid.ts';
import { fluidFields, mixtureViscosity, polymerStresses } from '../rheology/fluid.ts';
import { Advection } from './advection.ts';
import type { Sharpening } from './face-fraction.ts';
import { fractionFlux } from './face-fraction.ts';
import { Interface } from './interface.ts';

export interface Phase extends Fluid {
  readonly density: number;
  /** Takes its viscosities to dynamic ones. */
  readonly unit: number;
}

export interface TwoPhases {
  readonly phases: readonly [Phase, Phase];
  /** The first phase's share of each cell. */
  readonly fraction: FieldInput;
  readonly schemes: TransportSchemes;
  readonly sharpening: Sharpening;
  readonly tension: number;
  readonly gravity: Gravity;
  /** The limits on the Courant number: everywhere, and at the interface. */
  readonly courant: { readonly most: number; readonly atInterface: number };
  /** The fraction is solved implicitly, in the flow's block. */
  readonly coupled: boolean;
}

const staticPressure: FieldInfo = { name: 'p', components: 1, dimensions: [1, -1, -2, 0, 0, 0, 0] };

export function twoPhaseModel(setup: TwoPhases): Model {
  return {
    name: 'the mixture of two fluids',
    fields: [setup.fraction, staticPressure, ...setup.phases.flatMap(fluidFields)],
    build: (context) => new Mixture(setup, context).contributions(),
  };
}

class Mixture {
  private readonly alpha: Unknown;
  private readonly carried: Carried;
  private readonly surface: Interface;
  /** The fraction that the interface is taken from. */
  private readonly shape: CellField;
  private readonly fraction: Value;
  private readonly density: Value;
  /** p less p_rgh. */
  private readonly weight: Value;

  constructor(
    private readonly setup: TwoPhases,
    private readonly context: ModelContext,
  ) {
    const { domain } = context;
    const {
      phases: [first, second],
      schemes,
      gravity,
    } = setup;
    const { unknown, patches } = context.unknown(setup.fraction, {
      gradient: schemes.gradient,
      level: 0,
    });
    this.alpha = Object.assign(unknown, { measure: () => 1, scale: 1, predicted: false });
    this.carried = { domain, value: unknown.value, schemes };
    // The interface's shape jumps with the least change of a fraction near 0 or 1, so no iteration may follow it.
    this.shape = setup.coupled ? domain.field('firstFraction') : unknown;
    this.surface = new Interface(domain, this.shape.value, patches.extra('contactAngle'));
    this.fraction = linearised(f`clamp(${unknown}, 0, 1)`, unknown);

    this.density = f`${second.density} + ${first.density - second.density} * ${this.fraction}`;
    this.weight = f`${this.density} * ${potential(gravity, domain.position)}`;
  }

  contributions(): Contribution[] {
    const { context, setup, fraction, density, weight } = this;
    const { flow, domain } = context;
    const shares = [frozen(fraction), frozen(f`1 - ${fraction}`)];
    const parts = setup.phases.map((fluid, i) => ({
      fluid,
      weight: f`${fluid.unit} * ${shares[i]}`,
    }));
    const [first, second] = setup.phases.map((phase) => phase.density);
    const typicalDensity = Math.max(first, second);
    // At rest, velocity is measured against a small share of that of a long wave.
    const size = domain.topology.frame.length;
    const head =
      Math.abs(first - second) * length(setup.gravity.acceleration) * size + setup.tension / size;
    const typicalSpeed = 0.02 * Math.sqrt(head / typicalDensity);
    const force = this.interfaceForce();
    const own: Contribution = {
      ...{ density: () => density, typicalDensity, typicalSpeed },
      balancedForce: setup.coupled ? force : domain.deriveOnFaces('interfaceForce', force),
      derived: { p: () => f`${flow.pressure} + ${setup.coupled ? 0 : weight}` },
      scales: () => ({ velocity: typicalSpeed, pressure: 0.1 * head }),
      stepRate: () => this.stepRate(),
    };
    return [
      own,
      mixtureViscosity(context, parts),
      setup.coupled ? this.implicit() : this.explicit(),
      ...polymerStresses(context, parts),
    ];
  }

  /** Gravity and surface tension, as the jump of p_rgh that would balance them. */
  private interfaceForce(): FaceFormula {
    const { flow } = this.context;
    const { gravity, tension } = this.setup;
    let [curvature, place]: (FaceFormula | undefined)[] = [];
    return (face) => {
      const weight = f`${potential(gravity, (place ??= this.surface.place())(face))} * ${face.jump(flow.density)}`;
      const capillary =
        tension &&
        f`${tension} * ${(curvature ??= this.surface.curvature())(face)} * ${face.jump(this.fraction)}`;
      return f`${capillary} - ${weight}`;
    };
  }

  /** Momentum is carried by the very mass that the fraction's transport moves. */
  private massFlux(volumeFlux: FaceFormula, phaseFlux: FaceFormula): FaceFormula {
    const [first, second] = this.setup.phases;
    return (face) =>
      f`${second.density} * ${volumeFlux(face)} + ${first.density - second.density} * ${phaseFlux(face)}`;
  }

  private explicit(): Contribution {
    const { domain, temporal } = this.context;
    const advection = new Advection(this.context, this.alpha);
    const massFlux = this.massFlux(advection.flux.at, advection.phaseFlux.at);
    // What leaves a cell within the step takes the cell's new velocity with it, and so counts too.
    const leaving = (): Value => domain.overFaces('add', (face) => f`max(${massFlux(face)}, 0)`);
    const effectiveDensity = domain.derive(
      domain.field('effectiveDensity'),
      () => f`${this.density} + ${temporal.deltaT} * ${leaving()} / ${domain.volume}`,
    );
    return {
      massFlux,
      effectiveDensity: () => effectiveDensity,
      prepare: () => advection.prepare(this.carried, this.setup.sharpening, this.surface.normal),
      beforeStep: ({ deltaT }) => advection.advance(deltaT),
    };
  }

  /** Alloush (2019). The second fraction is one less the first, so their sum holds in the matrix too. */
  private implicit(): Contribution {
    const { alpha, carried, surface, setup, shape } = this;
    const { flow, temporal, domain } = this.context;
    alpha.bound = (value) => f`clamp(${value}, 0, 1)`;
    const flux: FaceFormula = (face) =>
      fractionFlux(face, setup.sharpening, {
        carried,
        // Pressure acts on it through velocity alone: Rhie-Chow's lagged gradient would count it twice.
        flux: linearised(flow.volumeFlux(face), f`${face.mean(flow.velocity)} & ${face.area}`),
        normal: surface.normal(face),
        courant: 0.3,
        implicit: true,
      });
    const equation: Equation = {
      unknown: alpha,
      flux,
      source: () => f`-${temporal.ddt('fraction', alpha)}`,
    };
    // The mass that a step accelerates is predicted once: in air, it follows the fraction too steeply to be lagged.
    const [effectiveDensity, length] = [domain.field('effectiveDensity'), new Parameter()];
    let predict: Pass;
    return {
      coupled: [equation],
      massFlux: this.massFlux(
        flow.volumeFlux,
        (face) => f`${alpha} * ${flow.volumeFlux(face)} + ${flux(face)}`,
      ),
      effectiveDensity: () => effectiveDensity.value,
      // It solves for p itself. In p_rgh, a trace of water would raise a jump that grows with the height above the origin.
      hydrostaticPressure: () => this.weight,
      balancedForce: (face) => face.jump(this.weight),
      prepare() {
        const entering = domain.overFaces(
          'add',
          (face) =>
            f`max(-(${face.mean(flow.velocity)} & ${face.area}) + ${flow.frameFlux(face)}, 0) * ${face.far(flow.density)}`,
        );
        predict = domain.pass('predictDensity', [
          ...effectiveDensity.assign(
            f`${flow.density} + ${length} * ${entering} / ${domain.volume}`,
          ),
          ...shape.assign(alpha),
        ]);
      },
      start: () => predict.run(),
      beforeStep({ deltaT }) {
        length.set(deltaT);
        predict.run();
      },
    };
  }

  /** The interface's own Courant number, and the frequencies of the shortest waves that it can have. */
  private stepRate(): Value {
    const { domain, flow } = this.context;
    const { phases, gravity, tension, courant } = this.setup;
    const [heavy, light] = phases.map(({ density }) => density);
    const isCrossed: FaceFormula = (face) => f`abs(${face.jump(this.alpha)}) > 0.01`;
    const waves = domain.overFaces(
      'max',
      (face) => {
        const k = f`${Math.PI} / ${face.distance}`;
        const restoring = total([
          f`${Math.abs(heavy - light) * length(gravity.acceleration)} * ${k}`,
          f`${tension} * pow(${k}, 3)`,
        ]);
        return f`${isCrossed(face)} ? sqrt(${restoring} / ${heavy + light}) : 0`;
      },
      ['link'],
    );
    const near = f`${domain.overFaces('max', isCrossed, ['link'])} > 0 ? ${flow.courantRate()} : 0`;
    return f`${courant.most} * max(${near} / ${courant.atInterface}, ${waves})`;
  }
}
