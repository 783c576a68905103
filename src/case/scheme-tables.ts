import type { TokenReader } from '../foam/token-reader.ts';
import type {
  ConvectionScheme,
  GradientScheme,
  NormalGradientScheme,
  TimeScheme,
} from '../fv/schemes.ts';
import { between, chooseRow } from './entries.ts';
import type { Row } from './entries.ts';

interface SchemeRow<Scheme> extends Row {
  /** What follows the name, for the docs. */
  readonly usage?: string;
  read(reader: TokenReader): Scheme;
}

interface ConvectionRow extends Row {
  readonly method: ConvectionScheme['method'];
  readonly limitOn?: ConvectionScheme['limitOn'];
  /** What follows the name: a number from 0 to 1, or the name of an entry of `gradSchemes`. */
  readonly takes?: 'coefficient' | 'gradient';
}

/** Takes a scheme's name off the reader. */
export function readScheme<Found extends Row>(
  table: readonly Found[],
  reader: TokenReader,
  what: string,
): Found {
  return chooseRow(table, reader.word(), what, reader);
}

function fraction(reader: TokenReader): number {
  return between(reader, reader.number(), 0, 1);
}

export const timeSchemes: readonly SchemeRow<TimeScheme | undefined>[] = [
  { names: ['steadyState'], summary: 'No time derivative', read: () => undefined },
  { names: ['Euler'], summary: 'Implicit, first order', read: () => ({ method: 'Euler' }) },
  { names: ['backward'], summary: 'Implicit, second order', read: () => ({ method: 'backward' }) },
  {
    names: ['CrankNicolson', 'CrankNicholson'],
    usage: '0.9',
    summary: 'Second order at 1, and Euler at 0',
    read: (reader) => ({ method: 'CrankNicolson', offCentring: fraction(reader) }),
  },
];

const plainGradients: readonly SchemeRow<GradientScheme>[] = [
  {
    names: ['Gauss'],
    usage: 'linear',
    summary: 'Green-Gauss. With `pointLinear`, on values at the mesh points',
    read: (reader) => {
      reader.accept('skewCorrected');
      const interpolation = reader.choice(['linear', 'pointLinear'], 'interpolation');
      return { method: interpolation === 'linear' ? 'gauss' : 'pointLinear', limit: 0 };
    },
  },
  {
    names: ['leastSquares'],
    summary: 'Least squares over the cells that share a face',
    read: () => ({ method: 'leastSquares', limit: 0 }),
  },
  {
    names: ['pointCellsLeastSquares'],
    summary: 'Least squares over the cells that share a point',
    read: () => ({ method: 'pointCellsLeastSquares', limit: 0 }),
  },
];

export const gradientSchemes: readonly SchemeRow<GradientScheme>[] = [
  ...plainGradients,
  {
    names: ['cellLimited'],
    usage: 'Gauss linear 1',
    summary: 'Any of the above, limited. At 1 no face value leaves the range of the neighbours',
    read: (reader) => ({
      ...readScheme(plainGradients, reader, 'gradient scheme').read(reader),
      limit: fraction(reader),
    }),
  },
];

/** A limiter on the squared speed, and its V form. */
function limiters(method: ConvectionRow['method'], summary: string): ConvectionRow[] {
  const takes = method === 'limitedLinear' ? 'coefficient' : undefined;
  const inV = 'The same, limited in the direction of steepest change';
  return [
    { names: [method], summary, method, takes, limitOn: 'magnitude' },
    { names: [`${method}V`], summary: inV, method, takes, limitOn: 'direction' },
  ];
}

export const convectionSchemes: readonly ConvectionRow[] = [
  { names: ['upwind'], summary: 'First order, bounded', method: 'upwind' },
  { names: ['linear'], summary: 'Central differences', method: 'linear' },
  {
    names: ['linearUpwind'],
    summary: 'Second-order upwind',
    method: 'linearUpwind',
    takes: 'gradient',
  },
  {
    names: ['linearUpwindV'],
    summary: 'The same, limited in the direction of steepest change',
    method: 'linearUpwindV',
    limitOn: 'direction',
    takes: 'gradient',
  },
  {
    names: ['LUST'],
    summary: 'Three parts linear to one part linearUpwind',
    method: 'LUST',
    takes: 'gradient',
  },
  ...limiters('limitedLinear', 'Linear, turning to upwind at extrema'),
  ...limiters('vanLeer', 'The limiter of van Leer'),
  ...limiters('MUSCL', 'The monotonised central limiter'),
  ...limiters('Minmod', 'The most diffusive second-order limiter'),
  ...limiters(
    'QUICK',
    'Quadratic upwind, held between upwind and downwind. It can still overshoot',
  ),
  ...limiters('vanAlbada', 'The limiter of van Albada'),
  ...limiters('SuperBee', 'The most compressive second-order limiter'),
  ...limiters('UMIST', 'A symmetric form of bounded QUICK'),
  {
    names: ['limitedLinear01'],
    summary: 'As `limitedLinear`',
    method: 'limitedLinear',
    takes: 'coefficient',
  },
  { names: ['vanLeer01'], summary: 'As `vanLeer`', method: 'vanLeer' },
  { names: ['minmod'], summary: '`Minmod` on each component', method: 'Minmod' },
  { names: ['superbee'], summary: '`SuperBee` on each component', method: 'SuperBee' },
  { names: ['waceb'], summary: 'Between SMART and CUBISTA, on each component', method: 'WACEB' },
  { names: ['SMART', 'smart'], summary: 'Bounded QUICK, on each component', method: 'SMART' },
  {
    names: ['CUBISTA', 'cubista'],
    summary: 'Like SMART, and converges more readily',
    method: 'CUBISTA',
  },
];

export const normalGradientSchemes: readonly SchemeRow<NormalGradientScheme>[] = [
  {
    names: ['corrected'],
    summary: 'With the full non-orthogonal correction',
    read: () => ({ limit: 1, orthogonal: false }),
  },
  {
    names: ['limited'],
    usage: 'corrected 0.5',
    summary: 'From uncorrected at 0 to corrected at 1. The word `corrected` is optional',
    read: (reader) => {
      reader.accept('corrected');
      return { limit: fraction(reader), orthogonal: false };
    },
  },
  {
    names: ['uncorrected'],
    summary: 'Without it',
    read: () => ({ limit: 0, orthogonal: false }),
  },
  {
    names: ['orthogonal'],
    summary: 'As if every face were at right angles to the line between its cells',
    read: () => ({ limit: 0, orthogonal: true }),
  },
];
