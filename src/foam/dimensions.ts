import { didYouMean, shorten } from '../expr/suggest.ts';

/** Powers of kg, m, s, K, mol, A and cd. */
export type Dimensions = readonly number[];

/** What stands between square brackets. `factor` converts a value in that unit to SI. */
export interface Unit {
  readonly dimensions: Dimensions;
  readonly factor: number;
}

const BASE_UNITS = ['kg', 'm', 's', 'K', 'mol', 'A', 'cd'];

function unit(factor: number, ...powers: number[]): Unit {
  return { factor, dimensions: BASE_UNITS.map((_, index) => powers[index] ?? 0) };
}

/** Units, and the names of quantities that openfoam.org also accepts. */
const UNITS: ReadonlyMap<string, Unit> = new Map(
  Object.entries({
    kg: unit(1, 1),
    g: unit(1e-3, 1),
    m: unit(1, 0, 1),
    km: unit(1e3, 0, 1),
    cm: unit(1e-2, 0, 1),
    mm: unit(1e-3, 0, 1),
    um: unit(1e-6, 0, 1),
    s: unit(1, 0, 0, 1),
    ms: unit(1e-3, 0, 0, 1),
    us: unit(1e-6, 0, 0, 1),
    min: unit(60, 0, 0, 1),
    hr: unit(3600, 0, 0, 1),
    day: unit(86400, 0, 0, 1),
    K: unit(1, 0, 0, 0, 1),
    mol: unit(1, 0, 0, 0, 0, 1),
    kmol: unit(1, 0, 0, 0, 0, 1),
    A: unit(1, 0, 0, 0, 0, 0, 1),
    cd: unit(1, 0, 0, 0, 0, 0, 0, 1),
    Cd: unit(1, 0, 0, 0, 0, 0, 0, 1),
    Hz: unit(1, 0, 0, -1),
    N: unit(1, 1, 1, -2),
    Pa: unit(1, 1, -1, -2),
    kPa: unit(1e3, 1, -1, -2),
    MPa: unit(1e6, 1, -1, -2),
    bar: unit(1e5, 1, -1, -2),
    atm: unit(101325, 1, -1, -2),
    J: unit(1, 1, 2, -2),
    W: unit(1, 1, 2, -3),
    l: unit(1e-3, 0, 3),
    ml: unit(1e-6, 0, 3),
    cSt: unit(1e-6, 0, 2, -1),
    cP: unit(1e-3, 1, -1, -1),
    rad: unit(1),
    deg: unit(Math.PI / 180),
    rot: unit(2 * Math.PI),
    rpm: unit(Math.PI / 30, 0, 0, -1),
    '%': unit(0.01),
    dimless: unit(1),
    mass: unit(1, 1),
    length: unit(1, 0, 1),
    time: unit(1, 0, 0, 1),
    temperature: unit(1, 0, 0, 0, 1),
    area: unit(1, 0, 2),
    volume: unit(1, 0, 3),
    rate: unit(1, 0, 0, -1),
    velocity: unit(1, 0, 1, -1),
    acceleration: unit(1, 0, 1, -2),
    density: unit(1, 1, -3),
    force: unit(1, 1, 1, -2),
    energy: unit(1, 1, 2, -2),
    power: unit(1, 1, 2, -3),
    pressure: unit(1, 1, -1, -2),
    kinematicPressure: unit(1, 0, 2, -2),
    kinematicViscosity: unit(1, 0, 2, -1),
    dynamicViscosity: unit(1, 1, -1, -1),
    volumetricFlux: unit(1, 0, 3, -1),
    massFlux: unit(1, 1, 0, -1),
  }),
);

function times(left: Unit, right: Unit, power: number): Unit {
  return {
    factor: left.factor * right.factor ** power,
    dimensions: left.dimensions.map((value, index) => value + power * right.dimensions[index]),
  };
}

/** Reads a product such as `kg/(m s^2)` off the front of `parts`. A `/` divides by one factor. */
function readProduct(parts: string[], fail: (text: string) => never): Unit {
  let product = unit(1);
  while (parts.length > 0 && parts[0] !== ')') {
    const operator = parts[0] === '/' || parts[0] === '*' ? parts.shift() : '*';
    const factor = readFactor(parts, fail);
    const power = parts[0]?.startsWith('^') ? Number(parts.shift()?.slice(1) || NaN) : 1;
    if (!Number.isFinite(power)) fail('A number must follow "^" in a unit.');
    product = times(product, factor, operator === '/' ? -power : power);
  }
  return product;
}

function readFactor(parts: string[], fail: (text: string) => never): Unit {
  const name = parts.shift() ?? '';
  if (name === '1') return unit(1);
  if (name === '(') {
    const inner = readProduct(parts, fail);
    return parts.shift() === ')' ? inner : fail('A ")" is missing in the unit.');
  }
  const known = UNITS.get(name);
  return known ?? fail(`Unknown unit "${shorten(name)}".${didYouMean(name, UNITS.keys())}`);
}

const LONGEST_UNIT = 200;

/** Reads `0 2 -1 0 0 0 0`, its five-number form, or named units such as `m^2/s`. */
export function parseUnit(text: string, fail: (text: string) => never): Unit {
  if (text.length > LONGEST_UNIT) fail('These dimensions are too long. Is a "]" missing?');
  const powers = text.split(/\s+/).filter(Boolean).map(Number);
  if (powers.length > 1 && powers.every(Number.isFinite)) {
    if (powers.length === 5 || powers.length === 7) return unit(1, ...powers);
    fail(`Dimensions have 7 (or 5) numbers, but [${text}] has ${powers.length}.`);
  }
  const parts = text.replace(/\s*\^\s*/g, '^').match(/\^[-+\d.]*|[\w%]+|\S/g) ?? [];
  const product = readProduct(parts, fail);
  return parts.length === 0 ? product : fail('A ")" in the unit has no "(".');
}

export function sameDimensions(left: Dimensions, right: Dimensions): boolean {
  return BASE_UNITS.every((_, index) => Math.abs((left[index] ?? 0) - (right[index] ?? 0)) < 1e-9);
}

/** As written in a file: `[0 1 -1 0 0 0 0]`. */
export function formatDimensions(dimensions: Dimensions): string {
  return `[${BASE_UNITS.map((_, index) => dimensions[index] ?? 0).join(' ')}]`;
}

/** As read by people: `m s^-1`. Empty for a pure number. */
export function formatBaseUnits(dimensions: Dimensions): string {
  return BASE_UNITS.map((name, index) => ({ name, power: dimensions[index] ?? 0 }))
    .filter(({ power }) => power !== 0)
    .map(({ name, power }) => (power === 1 ? name : `${name}^${power}`))
    .join(' ');
}

export function wrongDimensions(found: Dimensions, expected: Dimensions): string {
  const show = (dimensions: Dimensions): string =>
    `${formatDimensions(dimensions)} (${formatBaseUnits(dimensions) || 'no unit'})`;
  return `Wrong dimensions: expected ${show(expected)}, but found ${show(found)}.`;
}
