import type { Domain } from '../../fv/domain.ts';
import type { FaceFormula } from '../../fv/face.ts';
import { patternOf } from '../../fv/field.ts';
import type { Carried } from '../../fv/fluxes.ts';
import { faceMean } from '../../fv/fluxes.ts';
import { gradient } from '../../fv/gradient.ts';
import type { TimeDiscretisation } from '../../fv/time.ts';
import { Unknown } from '../../fv/unknown.ts';
import { f, total } from '../../symbolic/formula.ts';
import { Parameter } from '../../symbolic/node.ts';
import type { Value } from '../../symbolic/value.ts';
import { frozen, isZero, lift } from '../../symbolic/value.ts';
import type { Forcing } from '../forcing.ts';
import { lazily } from '../lazily.ts';
import type { PatchData } from '../patch-data.ts';
import type { FlowDefinition, PressureCoefficients, VelocityCoefficients } from './definition.ts';
import { Regions } from './regions.ts';
import type { Contributions } from './terms.ts';
import type { Typical } from './units.ts';
import { heldPressures, typicalSpeed } from './units.ts';

export interface FlowSetting {
  readonly problem: FlowDefinition;
  readonly domain: Domain;
  readonly temporal: TimeDiscretisation;
  readonly forcing: Forcing;
  readonly contributions: Contributions;
  /** Continuity then conserves mass and not volume, and the level of pressure matters. */
  readonly compressible: boolean;
}

/** Velocity, pressure and the fluid's properties. What no model gives drops out of the kernels. */
export class FlowVariables {
  readonly problem: FlowDefinition;
  readonly domain: Domain;
  readonly temporal: TimeDiscretisation;
  readonly contributions: Contributions;
  readonly compressible: boolean;
  readonly velocity: Unknown;
  readonly pressure: Unknown;
  readonly patches: {
    readonly velocity: PatchData<VelocityCoefficients>;
    readonly pressure: PatchData<PressureCoefficients>;
  };
  readonly regions: Regions;
  /** What pressure is stored relative to. */
  readonly pressureLevel: number;
  /** 1 in the cells that take no part in the flow. */
  readonly solid: Value;
  /** From 0 for upwind to 1 for the convection schemes that were asked for. */
  readonly blend = new Parameter(1, false, 'schemeBlend');
  private readonly sizes: () => Typical;

  constructor({ problem, domain, temporal, forcing, contributions, compressible }: FlowSetting) {
    [this.problem, this.domain, this.temporal] = [problem, domain, temporal];
    [this.contributions, this.compressible] = [contributions, compressible];
    const { boundaries, schemes } = problem;
    const { frame } = domain.topology;
    this.patches = {
      velocity: forcing.patchData(boundaries.map((each) => each?.velocity)),
      pressure: forcing.patchData(boundaries.map((each) => each?.pressure)),
    };
    const [low, high] = heldPressures(problem, this.patches.pressure.present);
    this.pressureLevel = low;
    this.sizes = lazily(() => {
      const density = contributions.property('typicalDensity') ?? 1;
      const own = typicalSpeed(
        problem,
        frame,
        this.patches.velocity.present,
        (high - low) / density,
      );
      const speed = Math.max(own, ...contributions.all('typicalSpeed'));
      return { speed, density, viscosity: problem.viscosity };
    });
    this.regions = new Regions(problem, this.patches.pressure.present);

    this.velocity = new Unknown(domain, 'U', patternOf(frame, 3), schemes.velocityGradient);
    this.pressure = new Unknown(domain, 'p', patternOf(frame, 1, low), schemes.pressureGradient);
    this.pressure.label = problem.written?.pressure?.name ?? 'p';
    const solid = problem.solid && domain.field('solid');
    solid?.write(problem.solid ?? []);
    this.solid = lift(solid ?? 0);
  }

  get typical(): Typical {
    return this.sizes();
  }

  /** See `Properties` for these four. */
  get density(): Value {
    return this.contributions.property('density')?.() ?? lift(1);
  }

  get effectiveDensity(): Value | undefined {
    return this.contributions.property('effectiveDensity')?.();
  }

  get viscosity(): Value {
    return this.contributions.property('viscosity')?.() ?? lift(this.problem.viscosity);
  }

  get eddyViscosity(): Value {
    return this.contributions.property('eddyViscosity')?.() ?? lift(0);
  }

  /** The density that goes with the flux that carries other fields. */
  get carriedDensity(): Value {
    return this.compressible ? this.density : lift(1);
  }

  get hydrostaticPressure(): Value {
    return this.contributions.property('hydrostaticPressure')?.() ?? lift(0);
  }

  get stresses(): Value[] {
    return this.contributions.all('stress').map((stress) => stress());
  }

  /** It is stored, so it has no derivatives, and on the boundary it is the cell's. */
  readonly drag = lazily((): Value => {
    const drag = total(this.contributions.all('drag').map((each) => each()));
    return isZero(drag) ? drag : this.domain.storeTogether('drag', [drag])[0];
  });

  get velocityGradient(): Value {
    return gradient(this.domain, this.velocity, this.problem.schemes.velocityGradient);
  }

  /** Velocity, for the formulas of fv/fluxes.ts. */
  get carried(): Carried {
    const { convection, velocityGradient, diffusion } = this.problem.schemes;
    const schemes = { convection, gradient: velocityGradient, diffusion };
    return { domain: this.domain, value: this.velocity.value, schemes, blend: this.blend };
  }

  readonly faceViscosity: FaceFormula = (face) =>
    faceMean(face, f`${this.viscosity} + ${this.eddyViscosity}`, this.problem.schemes.diffusion);

  readonly eddyDiffusivity: FaceFormula = (face) =>
    this.contributions.property('eddyDiffusivity')?.(face) ?? lift(0);

  /** The density of the fluid between the two centres, each side by its length. */
  readonly spanDensity: FaceFormula = (face) => {
    const own = this.effectiveDensity ?? this.density;
    return frozen(face.onBoundary ? own : f`lerp(${face.far(own)}, ${own}, ${face.weight})`);
  };

  /** 1 on a face between cells of which either is solid. */
  readonly closed: FaceFormula = (face) => f`max(${this.solid}, ${face.far(this.solid)})`;

  readonly frameFlux = this.sumOf('frameFlux');
  readonly balancedJump = this.sumOf('balancedForce');
  readonly traction = this.sumOf('traction');
  readonly stiffness = this.sumOf('stiffness');
  readonly wallAcceleration = this.sumOf('wallAcceleration');

  /** Half the size of the flux of the interpolated velocity. Over a cell's faces, that is its through-flow. */
  readonly halfFlux: FaceFormula = (face) =>
    f`0.5 * abs((${face.mean(this.velocity)} & ${face.area}) - ${this.frameFlux(face)})`;

  /** The Courant number of a unit step. */
  courantRate(): Value {
    const { domain } = this;
    return f`${domain.overFaces('add', this.halfFlux, ['link', 'boundary'])} / ${domain.volume}`;
  }

  private sumOf(
    name: 'frameFlux' | 'balancedForce' | 'traction' | 'stiffness' | 'wallAcceleration',
  ): FaceFormula {
    return (face) => total(this.contributions.all(name).map((term) => term(face)));
  }
}
