import type { Dictionary, Entry } from '../foam/dictionary.ts';
import type { TokenReader } from '../foam/token-reader.ts';
import { tokensText } from '../foam/tokens.ts';
import type {
  ConvectionScheme,
  GradientScheme,
  NormalGradientScheme,
  TimeScheme,
} from '../fv/schemes.ts';
import type { FlowSchemes } from '../physics/flow/problem.ts';
import type { Application } from './applications.ts';
import { between } from './entries.ts';
import type { Report } from './report.ts';
import {
  convectionSchemes,
  gradientSchemes,
  normalGradientSchemes,
  readScheme,
  timeSchemes,
} from './scheme-tables.ts';

/** Means of the viscosity on a face, which all agree while it is constant. */
const viscosityMeans = ['linear', 'harmonic', 'midPoint', 'localMax', 'localMin', 'cubic'];
/** The interpolations that make the face flux. */
const fluxTerms = ['interpolate(U)', 'interpolate(HbyA)', 'flux(U)', 'flux(HbyA)'];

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
  report: Report,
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
  report: Report,
): TimeScheme | undefined {
  if (application.alwaysSteady) return undefined;
  const read = (reader: TokenReader): TimeScheme | undefined => {
    reader.accept('bounded');
    return readScheme(timeSchemes, reader, 'time scheme').read(reader);
  };
  return readWhole(lookUp(fvSchemes, 'ddtSchemes', 'ddt(U)'), read, report);
}

/** Undefined when refused. */
export function readSpaceSchemes(
  fvSchemes: Dictionary,
  report: Report,
): Omit<FlowSchemes, 'time'> | undefined {
  const used: Entry[] = [];
  const term: TermReader = (section, terms, read) => {
    const entry = lookUp(fvSchemes, section, ...terms);
    used.push(entry);
    return readWhole(entry, read, report);
  };
  const gradientOf = (name: string): GradientScheme =>
    term('gradSchemes', [name], (reader) =>
      readScheme(gradientSchemes, reader, 'gradient scheme').read(reader),
    );

  const velocityGradient = report.attempt(() => gradientOf('grad(U)'));
  const pressureGradient = report.attempt(() => gradientOf('grad(p)'));
  const convection = report.attempt(() =>
    term('divSchemes', ['div(phi,U)'], (reader) => readConvection(reader, gradientOf)),
  );
  const diffusion = report.attempt(() =>
    term('laplacianSchemes', ['laplacian(nuEff,U)', 'laplacian(nu,U)'], readLaplacian),
  );
  report.attempt(() => used.push(...fluxInterpolations(fvSchemes)));
  if (!velocityGradient || !pressureGradient || !convection || !diffusion) return undefined;

  notePressureLaplacian(fvSchemes, diffusion, report);
  const skewCorrection =
    used.some((entry) => entry.text().includes('skewCorrected')) ||
    [velocityGradient, pressureGradient].some(({ method }) => /leastSquares/i.test(method));
  return { convection, velocityGradient, pressureGradient, diffusion, skewCorrection };
}

type TermReader = <Scheme>(
  section: string,
  terms: string[],
  read: (reader: TokenReader) => Scheme,
) => Scheme;

function readConvection(
  reader: TokenReader,
  gradientOf: (name: string) => GradientScheme,
): ConvectionScheme {
  reader.accept('bounded');
  reader.choice(['Gauss'], 'discretisation');
  reader.accept('skewCorrected');
  const { method, limitOn, takes } = readScheme(convectionSchemes, reader, 'convection scheme');
  const coefficient = takes === 'coefficient' ? between(reader, reader.number(), 0, 1) : 1;
  const gradient = gradientOf(takes === 'gradient' ? reader.word() : 'grad(U)');
  return { method, limitOn: limitOn ?? 'components', coefficient, gradient };
}

function readLaplacian(reader: TokenReader): NormalGradientScheme {
  reader.choice(['Gauss'], 'discretisation');
  reader.accept('skewCorrected');
  reader.choice(viscosityMeans, 'interpolation');
  return readScheme(normalGradientSchemes, reader, 'normal gradient scheme').read(reader);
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
  report: Report,
): void {
  const section = fvSchemes.dictionary('laplacianSchemes');
  const own = section.entries.find(({ keyword }) => keyword.endsWith(',p)'));
  const entry = own ?? section.findLiteral('default');
  if (entry === undefined || entry.text() === 'none') return;
  const scheme = report.attempt(() => readWhole(entry, readLaplacian, report)) ?? diffusion;
  if (scheme.limit === diffusion.limit && scheme.orthogonal === diffusion.orthogonal) return;
  report.note('replaced', entry, 'Pressure takes the normal gradient scheme of the viscous term.');
}
