import type { Dictionary } from '../../foam/dictionary.ts';
import { readDictionary } from '../../foam/read-dictionary.ts';
import type { Buoyancy } from '../../physics/heat/buoyancy.ts';
import type { Heat } from '../../physics/heat/temperature.ts';
import { heatModel } from '../../physics/heat/temperature.ts';
import { f } from '../../symbolic/formula.ts';
import { between, findAny, getAny, readPositive, positiveIn } from '../entries.ts';
import { readFluidFile } from '../models.ts';
import type { PhysicsContext } from '../physics.ts';
import { readGravity } from '../read-gravity.ts';
import { present } from '../report.ts';
import { isCoupled } from '../settings.ts';
import { namedCells } from '../sources/selection.ts';
import { units } from '../units.ts';
import { heatedWalls } from './conditions.ts';

/** `laplacianFoam` and `scalarTransportFoam`. */
export async function readConduction(context: PhysicsContext): Promise<void> {
  const properties = await readFluidFile(context);
  const entry = properties.get('DT');
  const diffusivity = between(entry, entry.dimensioned(units.kinematicViscosity), 0, Infinity);
  if (await context.fields.has('DT'))
    throw entry.error('A field DT is not supported. Use "solids" for zones.');
  context.physics.constants.set('DT', {
    value: [diffusivity],
    dimensions: units.kinematicViscosity,
  });
  await addHeat(context, properties, 'DT', {
    diffusivity: () => diffusivity,
    still: context.application.flow === 'none',
  });
}

export async function readBuoyantHeat(context: PhysicsContext): Promise<void> {
  const properties = await readFluidFile(context);
  const laminar = readPositive(properties.get('Pr'));
  const turbulent = properties.find('Prt');
  context.physics.prandtl = { laminar, turbulent: turbulent && readPositive(turbulent) };
  context.physics.constants.set('Pr', { value: [laminar], dimensions: units.none });
  const heating = properties.boolean('viscousHeating', false);
  await addHeat(context, properties, 'alphaEff', {
    diffusivity: (flow) => f`${flow.viscosity} / ${laminar}`,
    specificHeat: heating
      ? positiveIn(getAny(properties, 'Cp', 'Cp0'), units.specificHeat)
      : undefined,
    buoyancy: await readBuoyancy(properties, context),
  });
}

export async function readRheoToolHeat(context: PhysicsContext): Promise<void> {
  const file = await readDictionary(context.files, 'constant/thermoProperties');
  const properties = file.optionalDictionary('thermoProperties') ?? file;
  properties.get('type').choice(['boussinesq'], 'thermal model');
  const capacity = positiveIn(properties.get('rhoCp'), units.heatCapacity);
  const polynomial = properties.dictionary('kappaCoeffs');
  const [a0, a1, a2, a3] = [0, 1, 2, 3].map((power) =>
    polynomial.dimensioned(`a${power}`, undefined, power ? 0 : undefined),
  );
  const fluid = (await readDictionary(context.files, 'constant/constitutiveProperties')).dictionary(
    'parameters',
  );
  const heating = properties.boolean('enableViscousDissipation', false);
  await addHeat(context, properties, 'k', {
    diffusivity: (_, T) =>
      f`(${a0} + ${T} * (${a1} + ${T} * (${a2} + ${T} * ${a3}))) / ${capacity}`,
    specificHeat: heating ? capacity / readPositive(fluid.get('rho')) : undefined,
    buoyancy: await readBuoyancy(properties, context),
  });
}

async function readBuoyancy(properties: Dictionary, context: PhysicsContext): Promise<Buoyancy> {
  const expansion = properties.dimensioned('beta', units.perTemperature);
  const reference = properties.dimensioned('TRef', units.temperature);
  context.physics.constants
    .set('beta', { value: [expansion], dimensions: units.perTemperature })
    .set('TRef', { value: [reference], dimensions: units.temperature });
  return { gravity: await readGravity(context), expansion, reference };
}

async function addHeat(
  context: PhysicsContext,
  properties: Dictionary,
  diffusivityName: string,
  heat: Omit<Heat, 'field' | 'schemes'>,
): Promise<void> {
  const { fields, settings, physics, application, report } = context;
  const heatCapacity = readHeatCapacity(properties);
  const conditions = heatedWalls.map((row) => ({
    ...row,
    build: (patch: Parameters<typeof row.build>[0]) => {
      if (heatCapacity !== undefined) return row.build(patch);
      throw patch.dictionary.error(
        `A flux of heat needs rhoCp, or rho and Cp, in ${properties.file}.`,
        'type',
      );
    },
  }));
  const terms = { laplacian: [`laplacian(${diffusivityName},T)`], ...(heat.still && { div: [] }) };
  const schemes = report.attempt(() => present(settings.fvSchemes).transport('T', terms));
  // OpenFOAM's two scalar solvers take T in any unit.
  const dimensions = application.flow ? undefined : units.temperature;
  const [field] = await fields.read({
    name: 'T',
    type: 'scalar',
    dimensions,
    conditions,
    takesSources: true,
  });

  const zones = properties.optionalDictionary('solids');
  if (zones && heatCapacity === undefined)
    throw zones.error('Beside solids, give rhoCp for the other cells too.');
  const solids = zones && (await readSolids(zones, context));
  if (!heat.still) physics.solid = solids?.conductivity.map(Math.sign);
  const isBuoyant = heat.buoyancy !== undefined && heat.buoyancy.expansion !== 0;
  const coupled = !application.flow && isCoupled(context, 'coupledTemperature', isBuoyant);
  physics.models.push(
    heatModel({ ...heat, field, schemes: present(schemes), heatCapacity, solids, coupled }),
  );
}

/** For a unit volume. */
function readHeatCapacity(properties: Dictionary): number | undefined {
  const whole = findAny(properties, 'rhoCp', 'rhoCp0');
  if (whole) return positiveIn(whole, units.heatCapacity);
  const [density, specific] = [
    findAny(properties, 'rho', 'rho0'),
    findAny(properties, 'Cp', 'Cp0'),
  ];
  return (
    density &&
    specific &&
    positiveIn(density, units.density) * positiveIn(specific, units.specificHeat)
  );
}

async function readSolids(zones: Dictionary, context: PhysicsContext): Promise<Heat['solids']> {
  const domain = present(context.domain);
  const [conductivity, heatCapacity] = [0, 1].map(() => new Float64Array(domain.mesh.cellCount));
  for (const entry of zones.entries) {
    const solid = entry.dictionary();
    const kappa = positiveIn(solid.get('kappa'), units.conductivity);
    const capacity =
      readHeatCapacity(solid) ?? (context.span.steady ? 1 : readPositive(solid.get('rhoCp')));
    for (const cells of await namedCells(
      { mode: 'cellZone', name: entry.keyword, entry },
      domain,
      context,
    )) {
      for (const cell of cells) [conductivity[cell], heatCapacity[cell]] = [kappa, capacity];
    }
  }
  return { conductivity, heatCapacity };
}
