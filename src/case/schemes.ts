import type { Dictionary, Entry } from '../foam/dictionary.ts';
import type { TokenReader } from '../foam/token-reader.ts';
import { tokensText } from '../foam/tokens.ts';
import type {
  ConvectionScheme,
  GradientScheme,
  NormalGradientScheme,
  TimeScheme,
  TransportSchemes,
} from '../fv/schemes.ts';
import { faceMeans } from '../fv/schemes.ts';
import type { FlowSchemes } from '../physics/flow/problem.ts';
import type { Application } from './context.ts';
import { between } from './entries.ts';
import type { CaseReport } from './report.ts';
import {
  convectionSchemes,
  gradientSchemes,
  normalGradientSchemes,
  readScheme,
  timeSchemes,
} from './scheme-tables.ts';

const momentumTerms = ['div(phi,U)', 'div(rhoPhi,U)'];
const viscousTerms = ['nuEff', 'nu', 'muEff', '(rho*nuEff)', 'eta'].map(
  (name) => `laplacian(${name},U)`,
);
/** The interpolations that make the face flux. */
const fluxTerms = ['interpolate(U)', 'interpolate(HbyA)', 'flux(U)', 'flux(HbyA)'];

const gauss = { method: 'gauss', limit: 0 } as const;
const upwind: ConvectionScheme = {
  method: 'upwind',
  limitOn: 'components',
  coefficient: 1,
  gradient: gauss,
};
/** For a flow that is given, whose case names no schemes for it. */
const plainFlow = {
  ...{ convection: upwind, velocityGradient: gauss, pressureGradient: gauss },
  diffusion: { limit: 1, orthogonal: false },
};

/** The entry for the first of `terms` that has one, or else the section's default. */
function lookUp(fvSchemes: Dictionary, section: string, ...terms: string[]): Entry {
  const dictionary = fvSchemes.dictionary(section);
  const own = terms.map((term) => dictionary.find(term)).find(Boolean);
  const fallback = dictionary.findLiteral('default');
  if (own !== undefined) return own;
  if (fallback !== undefined && fallback.text() !== 'none') return fallback;
  throw dictionary.error(`The entry "${terms[0]}" is missing, and there is no default.`);
}

/** OpenFOAM passes over what follows a complete scheme, and working cases have such leftovers. */
function readWhole<Scheme>(
  entry: Entry,
  read: (reader: TokenReader) => Scheme,
  report: CaseReport,
): Scheme {
  const reader = entry.reader();
  const scheme = read(reader);
  const rest = [];
  while (reader.peek()?.line === reader.place.line) rest.push(reader.next());
  // What stands on a later line is the next entry, after a missing semicolon.
  reader.end();
  if (rest.length > 0) report.note('ignored', entry, `The scheme takes no "${tokensText(rest)}".`);
  return scheme;
}

/** Undefined for a steady case. */
export function readTimeScheme(
  fvSchemes: Dictionary,
  application: Application,
  report: CaseReport,
): TimeScheme | undefined {
  if (application.alwaysSteady) return undefined;
  const read = (reader: TokenReader): TimeScheme | undefined => {
    reader.accept('bounded');
    return readScheme(timeSchemes, reader, 'time scheme').read(reader);
  };
  return readWhole(lookUp(fvSchemes, 'ddtSchemes', 'ddt(U)'), read, report);
}

/** The entries of fvSchemes. Each reader takes the names that a term has, in order of preference. */
export class Schemes {
  private readonly used: Entry[] = [];

  constructor(
    readonly dictionary: Dictionary,
    private readonly report: CaseReport,
  ) {}

  gradient(...terms: string[]): GradientScheme {
    return this.term('gradSchemes', terms, (reader) =>
      readScheme(gradientSchemes, reader, 'gradient scheme').read(reader),
    );
  }

  /** Undefined for rheoTool's `none`, which removes the term. */
  convection(field: string, ...terms: string[]): ConvectionScheme | undefined {
    return this.term('divSchemes', terms, (reader) => {
      const conservative = !reader.accept('bounded');
      const byComponent = reader.choice(['Gauss', 'GaussDefCmpw'], 'discretisation') !== 'Gauss';
      if (byComponent && reader.accept('none')) return undefined;
      const scheme = this.faceValue(reader, field);
      return { ...scheme, ...(byComponent && { limitOn: 'components' }), conservative };
    });
  }

  /** How `rhoCentralFoam` takes a field to the faces. */
  reconstruction(field: string): ConvectionScheme {
    const terms = [`reconstruct(${field})`];
    return this.term('interpolationSchemes', terms, (reader) => this.faceValue(reader, field));
  }

  laplacian(...terms: string[]): NormalGradientScheme {
    return this.term('laplacianSchemes', terms, readLaplacian);
  }

  /** A term that has no names is not in the equation. */
  transport(
    field: string,
    { div = [`div(phi,${field})`], laplacian = [] }: { div?: string[]; laplacian?: string[] },
  ): TransportSchemes {
    const gradient = this.gradient(`grad(${field})`);
    const convection = div.length > 0 ? this.convection(field, ...div) : { ...upwind, gradient };
    if (!convection)
      throw this.lookUp('divSchemes', div).error('Only U can go without convection.');
    const diffusion = laplacian.length > 0 ? this.laplacian(...laplacian) : plainFlow.diffusion;
    return { gradient, convection, diffusion };
  }

  /** Undefined when refused. */
  flow({ flow, pressure, reconstructs }: Application): Omit<FlowSchemes, 'time'> | undefined {
    const { report, dictionary } = this;
    const fallback = dictionary.optionalDictionary('gradSchemes')?.findLiteral('default');
    if (flow) return { ...plainFlow, skewCorrection: /leastSquares/i.test(fallback?.text() ?? '') };

    const velocityGradient = report.attempt(() => this.gradient('grad(U)'));
    const pressureGradient = report.attempt(() => this.gradient(`grad(${pressure?.name ?? 'p'})`));
    const convection = report.attempt(
      () =>
        (reconstructs ? this.reconstruction('U') : this.convection('U', ...momentumTerms)) ??
        'none',
    );
    const diffusion = report.attempt(() => this.laplacian(...viscousTerms));
    report.attempt(() => this.used.push(...fluxInterpolations(dictionary)));
    if (!velocityGradient || !pressureGradient || !convection || !diffusion) return undefined;

    notePressureLaplacian(dictionary, diffusion, report);
    const skewCorrection =
      this.used.some((entry) => entry.text().includes('skewCorrected')) ||
      /leastSquares/i.test(velocityGradient.method);
    const inertia = convection === 'none' ? { convection: upwind, creeping: true } : { convection };
    return { ...inertia, velocityGradient, pressureGradient, diffusion, skewCorrection };
  }

  lookUp(section: string, terms: readonly string[]): Entry {
    return lookUp(this.dictionary, section, ...terms);
  }

  private term<Scheme>(
    section: string,
    terms: string[],
    read: (reader: TokenReader) => Scheme,
  ): Scheme {
    const entry = this.lookUp(section, terms);
    this.used.push(entry);
    return readWhole(entry, read, this.report);
  }

  private faceValue(reader: TokenReader, field: string): ConvectionScheme {
    reader.accept('skewCorrected');
    const { method, limitOn, takes } = readScheme(convectionSchemes, reader, 'convection scheme');
    const coefficient = takes === 'coefficient' ? between(reader, reader.number(), 0, 1) : 1;
    const gradient = this.gradient(takes === 'gradient' ? reader.word() : `grad(${field})`);
    return { method, limitOn: limitOn ?? 'components', coefficient, gradient };
  }
}

function readLaplacian(reader: TokenReader): NormalGradientScheme {
  reader.choice(['Gauss'], 'discretisation');
  reader.accept('skewCorrected');
  const mean = reader.choice(['linear', ...faceMeans, 'cubic'], 'interpolation');
  const scheme = readScheme(normalGradientSchemes, reader, 'normal gradient scheme').read(reader);
  return mean === 'linear' || mean === 'cubic' ? scheme : { ...scheme, mean };
}

/** Refuses any but linear interpolation for the flux. */
function fluxInterpolations(fvSchemes: Dictionary): Entry[] {
  const section = fvSchemes.optionalDictionary('interpolationSchemes');
  const entries = ['default', ...fluxTerms]
    .flatMap((term) => section?.find(term) ?? [])
    .filter((entry) => entry.text() !== 'none');
  for (const entry of entries) {
    entry.read((reader) => {
      reader.accept('skewCorrected');
      reader.choice(['linear'], 'interpolation');
    });
  }
  return entries;
}

/** One normal gradient serves both equations, so say where the case asks for two. */
function notePressureLaplacian(
  fvSchemes: Dictionary,
  diffusion: NormalGradientScheme,
  report: CaseReport,
): void {
  const section = fvSchemes.dictionary('laplacianSchemes');
  const own = section.entries.find(({ keyword }) => /,p(_rgh)?\)$/.test(keyword));
  const entry = own ?? section.findLiteral('default');
  if (entry === undefined || entry.text() === 'none') return;
  const scheme = report.attempt(() => readWhole(entry, readLaplacian, report)) ?? diffusion;
  if (scheme.limit === diffusion.limit && scheme.orthogonal === diffusion.orthogonal) return;
  report.note('replaced', entry, 'Pressure takes the normal gradient scheme of the viscous term.');
}
