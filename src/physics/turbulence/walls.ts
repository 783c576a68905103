// Wall functions. Their constants come with each patch, as the `extras` of nut's condition.
import type { Domain } from '../../fv/domain.ts';
import type { Face, FaceFormula } from '../../fv/face.ts';
import { define, f } from '../../symbolic/formula.ts';
import type { Names } from '../../symbolic/formula.ts';
import type { Operand, Value } from '../../symbolic/value.ts';
import { derivative, frozen, isZero, linearised } from '../../symbolic/value.ts';
import type { ExtraName } from '../boundary-forms.ts';
import type { MixedForm } from '../field-input.ts';
import type { PatchData } from '../patch-data.ts';

/** Where the logarithmic law meets the linear one, for a profile with this slope and offset. */
export function sublayerEdge(kappa: number, E: number, ratio = 1, offset = 0): number {
  let edge = 11;
  for (let i = 0; i < 50; i++) edge = (Math.log(Math.max(E * edge, 1)) / kappa + offset) / ratio;
  return edge;
}

/** Newton's method on the logarithm of Spalding's law, Re = u y(u), from just above its root. */
const spalding = `
  u = min(sqrt(Re), log(E * Re + 10) / kappa);
  ${`x = kappa * u;
  tail = expm1(x) - x - x * x / 2;
  wall = u + (tail - x * x * x / 6) / E;
  u = u - log(u * wall / Re) / (1 / u + (1 + kappa * tail / E) / wall);`.repeat(5)}
  nut = nu * max(Re / sqr(u) - 1, 0);`;

const logLaw = `
  wall = yPlusLam;
  ${'wall = (kappa * Re + wall) / (1 + log(max(E * wall, 1)));'.repeat(6)}
  nut = Re > sqr(yPlusLam) ? nu * max(kappa * wall / log(E * wall) - 1, 0) : 0;`;

/** By the flag that selects it. */
const viscosities = {
  nutk: 'nut = yPlus > yPlusLam ? nu * (kappa * yPlus / log(E * yPlus) - 1) : 0',
  nutU: logLaw,
  nutUSpalding: spalding,
};

const inWallCells = {
  epsilon: `
    inSublayer = lowRe && yPlus < yPlusLam;
    value = inSublayer ? 2 * k * nu / y / y : pow(uStar, 3) / (kappa * y);`,
  omega: `
    inSublayer = lowRe && yPlus < yPlusLam;
    viscous = 6 * nu / (beta1 * y) / y;
    logarithmic = uStar / (sqrt(Cmu) * kappa * y);
    value = blended ? hypot(viscous, logarithmic) : yPlus > yPlusLam ? logarithmic : viscous;`,
};

/** The cell's `k`, if the model has one, its `nu`, and the velocity. */
export interface NearWall {
  readonly k: Operand;
  readonly nu: Value;
  readonly velocity: Value;
}

export class WallFunctions {
  constructor(
    private readonly domain: Domain,
    private readonly patches: PatchData<MixedForm>,
    private readonly near: NearWall,
  ) {}

  /** `otherwise` stands where a face has no wall function. */
  viscosity(face: Face, otherwise: Value): Value {
    return Object.entries(viscosities).reduce((rest, [name, law]) => {
      const flag = this.patches.extra(name as keyof typeof viscosities)(face);
      return isZero(flag) ? rest : f`${flag} ? ${define(this.names(face), law).nut} : ${rest}`;
    }, otherwise);
  }

  /** Jayatilleke's (1969) turbulent diffusivity of heat. */
  diffusivity(face: Face, own: PatchData<MixedForm>, Pr: number): Value {
    const given = extrasOn(face, own, ['Prt', 'P', 'yPlusThermal']);
    const law =
      'alphat = yPlus > yPlusThermal ? nu * max(yPlus / (Prt * (log(E * yPlus) / kappa + P)) - 1 / Pr, 0) : 0';
    return define({ ...this.names(face), ...given, Pr }, law).alphat;
  }

  /** From k where a wall function uses it, and otherwise from the shear stress. */
  yPlus(face: Face, nut: Value): Value {
    const { yPlus, y, nu, shear } = this.names(face);
    return f`${this.patches.extra('nutk')(face)} ? ${yPlus} : ${y} * sqrt((${nu} + ${nut}) * ${shear}) / ${nu}`;
  }

  /** The value of epsilon or omega, and the production of k, as means over a cell's wall faces. */
  wallCells(
    name: keyof typeof inWallCells,
    own: PatchData<MixedForm>,
    nut: Value,
  ): { where: Value; value: Value; production: Value } {
    const { k } = this.near;
    const isWall = own.extra('wallFunction');
    const sum = (term: FaceFormula): Value =>
      this.domain.overFaces('add', (face) => f`${isWall(face)} ? ${term(face)} : 0`, ['boundary']);
    const where = sum(isWall);
    const mean = (pick: (names: Record<string, Value>) => Value): Value => {
      const onFace: FaceFormula = (face) => {
        const given = {
          ...this.names(face),
          ...extrasOn(face, own, ['lowRe', 'blended', 'beta1']),
          nut: face.far(nut),
        };
        const production = 'production = inSublayer ? 0 : (nu + nut) * shear * uStar / (kappa * y)';
        return pick(define(given, inWallCells[name] + production));
      };
      return f`${sum(onFace)} / max(${where}, 1)`;
    };
    const slope = frozen(mean(({ value }) => derivative(value, k)));
    const value = linearised(
      mean((names) => names.value),
      f`${slope} * ${k}`,
    );
    return { where, value, production: mean(({ production }) => production) };
  }

  private names(face: Face): Record<string, Value> {
    const { k, nu, velocity } = this.near;
    const constants = extrasOn(face, this.patches, ['Cmu', 'kappa', 'E', 'yPlusLam']);
    const slip = frozen(f`mag(${face.normalJump(velocity)})`);
    return define(
      { ...constants, k, nu, slip, y: face.distance },
      'uStar = sqrt(sqrt(Cmu) * k); yPlus = uStar * y / nu; shear = slip / y; Re = max(slip * y / nu, 1e-6)',
    );
  }
}

function extrasOn(face: Face, patches: PatchData<MixedForm>, names: readonly ExtraName[]): Names {
  return Object.fromEntries(names.map((name) => [name, patches.extra(name)(face)]));
}
