import { f } from '../symbolic/formula.ts';
import type { Store } from '../symbolic/memory.ts';
import { Parameter } from '../symbolic/node.ts';
import { valuesOnly } from '../symbolic/rewrite.ts';
import type { Operand, Value } from '../symbolic/value.ts';
import { isFixed, lift } from '../symbolic/value.ts';
import type { Domain, Runner } from './domain.ts';
import { FaceField } from './face-field.ts';
import type { Face, FaceFormula } from './face.ts';
import { changesOf, CellField, placeholder } from './field.ts';
import type { Readout } from './readout.ts';
import { cellReadout, fluxReadout, readAll } from './readout.ts';
import type { TimeScheme } from './schemes.ts';

/** Every scheme here has the form  d(x)/dt = newCoefficient (x - old) - rateCoefficient * rate. */
export interface TimeStep {
  /** At its end. */
  readonly time: number;
  readonly deltaT: number;
  readonly newCoefficient: number;
  readonly rateCoefficient: number;
}

/** `previous` is the length of the step before, if there was one: without it, a scheme starts as Euler. */
export function timeStep(
  scheme: TimeScheme,
  start: number,
  deltaT: number,
  previous?: number,
): TimeStep {
  let share = 0;
  if (previous !== undefined && scheme.method === 'backward') share = deltaT / (deltaT + previous);
  if (previous !== undefined && scheme.method === 'CrankNicolson') share = scheme.offCentring;
  return {
    time: start + deltaT,
    deltaT,
    newCoefficient: (1 + share) / deltaT,
    rateCoefficient: share,
  };
}

/** `rate` is the mean rate over the last step, or for Crank-Nicolson the rate at its end. */
export interface Past {
  readonly old: Value;
  readonly rate: Value;
  readonly derivative: Value;
}

/** The same for a flux. `known` is the part of its time derivative that is known, negated. */
export interface FacePast {
  readonly old: FaceFormula;
  readonly known: FaceFormula;
  /** A pass that gives it another old value. */
  replace(old: FaceFormula): Runner;
}

/** An array that a restart needs. */
interface Remembered {
  readonly readout: () => Readout<Float64Array>;
  readonly length: number;
  write(values: Float64Array): void;
}

/**
 * Time derivatives, and the past that they need. In a steady problem every derivative is zero.
 * A `name` is what the past is stored under in a time folder, so it must never change.
 */
export class TimeDiscretisation {
  readonly time = new Parameter();
  readonly deltaT = new Parameter(1);
  /** 1 between steps, and 0 within one. */
  readonly betweenSteps = new Parameter(1);
  /** See `TimeStep`. */
  readonly newCoefficient: Value;
  readonly rateCoefficient: Value;

  private readonly factors = { ofNew: new Parameter(), ofRate: new Parameter() };
  private readonly pasts = new Map<string, Past>();
  private readonly remembered = new Map<string, Remembered>();
  private readonly stores: { olds: Store[]; rates: Store[] } = { olds: [], rates: [] };
  private readonly faceStores: ((face: Face) => Store[])[] = [];
  private updates?: Runner[];
  private readouts?: Readout<Float64Array>[];
  private oldVolume?: CellField;

  constructor(
    private readonly domain: Domain,
    readonly scheme: TimeScheme | undefined,
  ) {
    this.newCoefficient = scheme ? this.factors.ofNew.value : lift(0);
    this.rateCoefficient =
      scheme && scheme.method !== 'Euler' ? this.factors.ofRate.value : lift(0);
  }

  /**
   * ddt(capacity value) - value ddt(capacity), on a moving mesh too. With bounded convection by a
   * flux that conserves the capacity, this conserves their product.
   */
  ddt(name: string, value: Operand, capacity: Operand = 1): Value {
    if (!this.scheme) return lift(0);
    if (isFixed(capacity)) return f`${capacity} * ${this.past(name, value).derivative}`;
    return this.past(`${name}Weighted`, value, lift(capacity)).derivative;
  }

  /** d(volume density)/dt over the volume: the conservative form. */
  conservedDdt(name: string, density: Operand): Value {
    return this.scheme ? this.amount(name, lift(density)).derivative : lift(0);
  }

  /** Of any formula. `old` is its value at the start of the step, and in boundary faces the cell's. */
  past(name: string, of: Operand, capacity = lift(1)): Past {
    const value = lift(of);
    return this.once([value, capacity], () => {
      const mass = this.amount(`${name}Capacity`, capacity);
      const [old, rate] = this.fields(name, value);
      const change = f`${this.shrinkage()} * (${value} - ${old})`;
      const weight = f`${this.newCoefficient} * ${mass.old} + ${this.rateCoefficient} * ${mass.rate}`;
      const derivative = f`${weight} * ${change} - ${this.rateCoefficient} * ${this.shrinkage()} * ${rate}`;
      this.stores.rates.push(...rate.assign(this.nextRate(derivative, f`${mass.old} * ${change}`)));
      return { old: old.value, rate: rate.value, derivative };
    });
  }

  pastOnFaces(name: string, flux: FaceFormula): FacePast {
    const { domain } = this;
    const [old, rate] = [new FaceField(domain), new FaceField(domain)];
    const known: FaceFormula = (face) =>
      f`${this.newCoefficient} * ${old.at(face)} + ${this.rateCoefficient} * ${rate.at(face)}`;
    const stores = (face: Face): Store[] => {
      const change = f`${flux(face)} - ${old.at(face)}`;
      const derivative = f`${this.newCoefficient} * ${change} - ${this.rateCoefficient} * ${rate.at(face)}`;
      return [
        ...old.assign(face, flux(face)),
        ...rate.assign(face, this.nextRate(derivative, change)),
      ];
    };
    this.faceStores.push(stores);
    for (const [key, field] of [
      [name, old],
      [`${name}Rate`, rate],
    ] as const) {
      const { length } = domain.host.mesh.owner;
      this.remember(key, {
        length,
        readout: () => fluxReadout(domain, field.at),
        write: (values) => field.write(values),
      });
    }
    const replace = (value: FaceFormula): Runner =>
      domain.facePass(name, (face) => old.assign(face, value(face)));
    return { old: old.at, known, replace };
  }

  /** Takes the present state for the past, with the rates of an earlier run where there are any. */
  start(memory: Readonly<Record<string, Float64Array>>): void {
    for (const [name, { length, write }] of this.remembered) {
      if (memory[name]?.length === length) write(memory[name]);
    }
    if (this.scheme) this.domain.pass('startTime', this.stores.olds).run();
  }

  begin({ time, deltaT, newCoefficient, rateCoefficient }: TimeStep): void {
    this.time.set(time);
    this.deltaT.set(deltaT);
    this.factors.ofNew.set(newCoefficient);
    this.factors.ofRate.set(rateCoefficient);
    this.betweenSteps.set(0);
  }

  end(): void {
    const { olds, rates } = this.stores;
    // One pass for all faces' pasts, since each may read the others as they were.
    this.updates ??= [
      this.domain.facePass('endStep', (face) => this.faceStores.flatMap((stores) => stores(face))),
      this.domain.pass('endStep', [...olds, ...rates]),
    ];
    for (const update of this.updates) update.run();
    this.betweenSteps.set(1);
  }

  async save(): Promise<Record<string, Float64Array>> {
    this.readouts ??= [...this.remembered.values()].map(({ readout }) => readout());
    const arrays = await readAll(this.domain, this.readouts);
    return Object.fromEntries([...this.remembered.keys()].map((name, i) => [name, arrays[i]]));
  }

  private amount(name: string, density: Value): Past {
    if (isFixed(density) && !this.domain.moving)
      return { old: density, rate: lift(0), derivative: lift(0) };
    return this.once([density], () => {
      const [old, rate] = this.fields(name, density, this.domain.moving);
      const change = f`${density} - ${this.shrinkage()} * ${old}`;
      const derivative = f`${this.newCoefficient} * ${change} - ${this.rateCoefficient} * ${this.shrinkage()} * ${rate}`;
      this.stores.rates.push(...rate.assign(this.nextRate(derivative, change)));
      return { old: old.value, rate: rate.value, derivative };
    });
  }

  /** The cell's old volume over its present one. */
  private shrinkage(): Operand {
    const { domain } = this;
    if (!domain.moving) return 1;
    if (!this.oldVolume) {
      this.oldVolume = domain.field('oldVolume');
      this.stores.olds.push(...this.oldVolume.assign(domain.volume));
    }
    return f`${this.oldVolume} / ${domain.volume}`;
  }

  private nextRate(derivative: Value, change: Value): Value {
    return this.scheme?.method === 'CrankNicolson' ? derivative : f`${change} / ${this.deltaT}`;
  }

  private fields(
    name: string,
    value: Value,
    alwaysChanges = false,
  ): [old: CellField, rate: CellField] {
    const { domain } = this;
    const pattern = value.map(valuesOnly());
    const old = new CellField(domain, name, pattern);
    const rate = new CellField(
      domain,
      name,
      alwaysChanges ? pattern.map(placeholder) : changesOf(pattern),
    );
    this.stores.olds.push(...old.assign(value));
    this.remember(`${name}Rate`, {
      length: value.length * domain.topology.cellCount,
      readout: () => cellReadout(domain, rate),
      write: (values) => rate.write(values),
    });
    return [old, rate];
  }

  private remember(name: string, array: Remembered): void {
    if (this.updates || this.remembered.has(name))
      throw new Error(`The past of ${name} cannot be kept twice, or late.`);
    this.remembered.set(name, array);
  }

  private once(values: readonly Value[], make: () => Past): Past {
    const key = values.map((value) => value.map(({ id }) => id).join()).join(';');
    const past = this.pasts.get(key) ?? make();
    this.pasts.set(key, past);
    return past;
  }
}
