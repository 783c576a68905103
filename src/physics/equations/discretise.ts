import type { Call, Syntax } from '../../expr/tree.ts';
import type { Equation } from '../../fv/block-system.ts';
import type { FaceFormula } from '../../fv/face.ts';
import { areaGradient, convection, faceMean, linearChange } from '../../fv/fluxes.ts';
import { gradient } from '../../fv/gradient.ts';
import type { TransportSchemes } from '../../fv/schemes.ts';
import type { Unknown } from '../../fv/unknown.ts';
import { applyOperation, f, total } from '../../symbolic/formula.ts';
import type { Operand, Value } from '../../symbolic/value.ts';
import { frozen, identity, isFixed, lift } from '../../symbolic/value.ts';
import { lazily } from '../lazily.ts';
import type { ModelContext } from '../model.ts';
import { implicitWhereStable } from '../transport.ts';
import type { Product } from './terms.ts';
import { isName, isOperator, productOf, termsOf } from './terms.ts';

/** For a unit volume: `source`, and the sum of `flux` over the cell's faces. */
interface Balance {
  readonly flux?: FaceFormula;
  readonly source?: Value;
}

/** Turns checked expressions into formulas. `name` is that of the equation, for what it must store. */
export class Discretiser {
  private readonly known = new Map<Syntax, Value>();
  private pasts = 0;

  constructor(
    private readonly context: ModelContext,
    private readonly definitions: ReadonlyMap<string, Syntax | readonly number[]>,
    private readonly schemes: TransportSchemes,
    private readonly name: string,
  ) {}

  /** `tree` is zero. Its sign is turned, if need be, so that the first of ddt, laplacian and div damps. */
  equation(unknown: Unknown, tree: Syntax): Equation {
    const built = lazily(() => {
      const terms = termsOf(tree).map((term) => ({ ...term, factor: this.product(term.factors) }));
      const sign = this.orientation(tree, unknown.name);
      const balances = terms.map(({ tree, factor }) =>
        isOperator(tree)
          ? scaled(this.operator(tree, unknown.name), frozen(f`${sign} * ${factor}`))
          : {},
      );
      const losses = terms.map(({ tree, factor }) =>
        isOperator(tree) ? 0 : f`${sign} * ${factor} * ${this.value(tree)}`,
      );
      return { balances, gain: implicitWhereStable(f`-${total(losses)}`, unknown) };
    });
    return {
      unknown,
      flux: (face) => total(built().balances.map(({ flux }) => flux?.(face) ?? 0)),
      source: () =>
        f`${built().gain} - ${total(built().balances.map(({ source }) => source ?? 0))}`,
    };
  }

  value(tree: Syntax): Value {
    const value = this.known.get(tree) ?? this.evaluate(tree);
    this.known.set(tree, value);
    return value;
  }

  private evaluate(tree: Syntax): Value {
    const { domain, temporal } = this.context;
    if (tree.kind === 'number') return lift(tree.value);
    if (tree.kind === 'name') return this.lookUp(tree.name);
    const { name, operands, column } = tree;
    if (name === 'pos' && operands.length === 0) return domain.position;
    if (name === 'time') return temporal.time.value;
    if (name === 'grad') return gradient(domain, this.value(operands[0]), this.schemes.gradient);
    if (!isOperator(tree))
      return applyOperation(
        name,
        operands.map((each) => this.value(each)),
        column,
      );
    const { flux, source = 0 } = this.operator(tree);
    return domain.store(
      name,
      f`${flux ? domain.overFaces('add', flux) : 0} / ${domain.volume} + ${source}`,
    );
  }

  private lookUp(name: string): Value {
    const { flow, fieldNamed } = this.context;
    const defined = this.definitions.get(name);
    if (defined) return 'kind' in defined ? this.value(defined) : lift(defined);
    const properties: Record<string, Operand> = {
      ...{ I: identity, pi: Math.PI, rho: flow.density },
      nu: f`${flow.viscosity} / ${flow.density}`,
      nut: f`${flow.eddyViscosity} / ${flow.density}`,
      phi: f`${flow.carriedDensity} * ${flow.velocity}`,
    };
    return fieldNamed(name) ?? lift(properties[name]);
  }

  private product(factors: readonly Syntax[]): Value {
    return factors.reduce((product, factor) => f`${product} * ${this.value(factor)}`, lift(1));
  }

  /** Coefficients that vary are taken to be positive. */
  private orientation(tree: Syntax, unknown: string): number {
    const ranked = termsOf(tree).flatMap(({ tree, factors }) => {
      const product = isOperator(tree) ? productOf(tree, unknown) : undefined;
      if (!isOperator(tree) || !product || !isName(product.subject, unknown)) return [];
      const signs = [...factors, ...product.factors]
        .map((factor) => this.value(factor))
        .filter((value) => value.length === 1 && isFixed(value));
      const sign = signs.reduce(
        (sign, [{ value }]) => (value < 0 ? -sign : sign),
        product.diffuses ? -1 : 1,
      );
      return { rank: tree.name === 'ddt' ? 0 : product.diffuses ? 1 : 2, sign };
    });
    return ranked.sort((a, b) => a.rank - b.rank).at(0)?.sign ?? 1;
  }

  private operator(tree: Call, unknown?: string): Balance {
    const { domain, temporal, flow } = this.context;
    const { schemes } = this;
    const product = productOf(tree, unknown);
    const [value, factor] = [this.value(product.subject), this.product(product.factors)];
    const carried = { domain, value, schemes, blend: flow.blend };
    if (tree.name === 'ddt') {
      const name = `${this.name}Term${this.pasts++}`;
      const isBounded = this.isConserved(factor);
      return {
        source: isBounded
          ? temporal.ddt(name, value, factor)
          : temporal.conservedDdt(name, f`frozen(${factor}) * ${value}`),
      };
    }
    if (product.diffuses) {
      return {
        flux: (face) =>
          f`frozen(${faceMean(face, factor, schemes.diffusion)}) * ${areaGradient(face, carried)}`,
      };
    }
    if (!product.carrier && factor.length === 1) {
      const whole = { ...carried, value: f`${factor} * ${value}` };
      return { flux: (face) => frozen(f`${face.area} & ${linearChange(face, whole)}`) };
    }
    const { through, isBounded } = this.carrier(product, factor);
    return {
      flux(face) {
        const flux = frozen(through(face));
        return f`${convection(face, flux, carried)} + ${isBounded ? 0 : f`${flux} * ${value}`}`;
      },
    };
  }

  /** The flux of all that multiplies the subject of a divergence, and whether that is conserved. */
  private carrier(
    { carrier }: Product,
    factor: Value,
  ): { through: FaceFormula; isBounded: boolean } {
    const { flow, problem } = this.context;
    if (!carrier)
      return { through: (face) => f`${face.mean(factor)} & ${face.area}`, isBounded: false };
    const density = isName(carrier, 'phi') ? f`${factor} * ${flow.carriedDensity}` : factor;
    const share =
      density[0] === flow.carriedDensity[0] ? lift(1) : f`${density} / ${flow.carriedDensity}`;
    return {
      through: (face) => f`${face.mean(share)} * ${flow.carrier(face)}`,
      isBounded:
        this.isConserved(density) && !(problem.frozen && this.schemes.convection.conservative),
    };
  }

  /** The flow conserves this density, so its terms can take the bounded form. */
  private isConserved(density: Value): boolean {
    const { flow } = this.context;
    return flow.compressible ? density[0] === flow.density[0] : isFixed(density);
  }
}

function scaled({ flux, source }: Balance, factor: Value): Balance {
  return {
    flux: flux && ((face) => f`${factor} * ${flux(face)}`),
    source: source && f`${factor} * ${source}`,
  };
}
