import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../package.json';
import { defaultSettings } from '../integrators/solver-types.ts';
import { choices } from '../run/options.ts';
import { describeFailure, exitCodes } from './exit-codes.ts';
import { print } from './text.ts';

/** Gives the exit code. A command's code is loaded only when it is used, to keep start-up short. */
export async function runCommandLine(commandLine: readonly string[]): Promise<number> {
  let code: number = exitCodes.success;
  const program = new Command('millrace')
    .description('Solves OpenFOAM cases on any GPU, through WebGPU.')
    .version(version)
    .showHelpAfterError('Add --help to see how the command is used.')
    .exitOverride();

  program
    .command('run')
    .description('solve a case, and write its results into it')
    .argument('<case>', 'the case folder')
    .addOption(choice('backend', 'where to solve; gpu never falls back to the CPU'))
    .addOption(choice('algorithm', 'how velocity and pressure are coupled'))
    .addOption(choice('preconditioner', 'of the linear solver'))
    .addOption(choice('precision', 'on the GPU; the CPU always works in f64'))
    .option(
      '--tolerance <number>',
      "the RMS correction, over its field's scale, that counts as converged",
      positiveNumber,
      defaultSettings.tolerance,
    )
    .option('--vtk', 'also write .vtu files and a .pvd series')
    .option('--json', 'print only the summary; progress goes to standard error')
    .action(async (folder, flags) => {
      code = await (await import('./commands/run.ts')).run(folder, flags);
    });

  program
    .command('check')
    .description('report on a case and its mesh, without solving')
    .argument('<case>', 'the case folder')
    .addOption(choice('algorithm', 'the one that the report is for'))
    .option('--json', 'print the report as JSON')
    .action(async (folder, flags) => (await import('./commands/check.ts')).check(folder, flags));

  program
    .command('kernels')
    .description("print the WGSL of a case's kernels; needs no GPU")
    .argument('<case>', 'the case folder')
    .addOption(choice('algorithm', 'the one whose kernels are printed'))
    .addOption(choice('preconditioner', 'the one whose kernels are printed'))
    .option('--only <names>', 'the kernels to print, such as gradient,assemble')
    .option('--list', 'print their names alone')
    .option('--output <folder>', 'write a .wgsl file for each kernel into this folder')
    .action(async (folder, flags) =>
      (await import('./commands/kernels.ts')).kernels(folder, flags),
    );

  addPreparingCommands(program);
  addMachineCommands(program);

  try {
    await program.parseAsync(commandLine, { from: 'user' });
    return code;
  } catch (error) {
    // Commander has printed its message, or the help, already.
    if (error instanceof CommanderError) {
      return error.exitCode === 0 ? exitCodes.success : exitCodes.refused;
    }
    const failure = describeFailure(error);
    print(failure.lines, process.stderr);
    return failure.code;
  }
}

function addPreparingCommands(program: Command): void {
  program
    .command('mesh')
    .description('write constant/polyMesh from blockMeshDict, or from a Gmsh or Fluent mesh')
    .argument('<case>', 'the case folder')
    .argument('[file]', 'a Gmsh or Fluent .msh file')
    .action(async (folder, file) => (await import('./commands/mesh.ts')).mesh(folder, file));

  program
    .command('set-fields')
    .description('apply system/setFieldsDict to the initial fields')
    .argument('<case>', 'the case folder')
    .action(async (folder) => (await import('./commands/set-fields.ts')).setCaseFields(folder));

  program
    .command('rheometer')
    .description("write the steady and start-up curves of a case's fluid, as CSV and as a plot")
    .argument('<case>', 'the case folder; only its fluid is read')
    .option('--rates <list>', 'of the start-up curves, in 1/s, such as 0.1,1,10', rateList)
    .option('--temperature <number>', 'for the temperature shifts', positiveNumber)
    .action(async (folder, flags) =>
      (await import('./commands/rheometer.ts')).rheometer(folder, flags),
    );

  program
    .command('new')
    .description('copy a shipped case; with no argument, list them')
    .argument('[example]', 'the name of a shipped case')
    .argument('[folder]', "a new or empty folder; the example's name by default")
    .action(async (name, folder) => (await import('./commands/new.ts')).newCase(name, folder));
}

function addMachineCommands(program: Command): void {
  program
    .command('bench')
    .description('time the CPU against the GPU on this machine')
    .option('--sizes <list>', 'cells along a side of the cavity, such as 32,64,128', sizeList)
    .option('--json', 'print the timings as JSON')
    .action(async (flags) => (await import('./commands/bench.ts')).bench(flags));

  program
    .command('info')
    .description('show the GPU adapter and its limits')
    .option('--json', 'print them as JSON')
    .action(async (flags) => (await import('./commands/info.ts')).info(flags));

  program
    .command('ui')
    .description('serve the browser app on this machine')
    .argument('[case]', 'a case folder to open')
    .option('--port <number>', 'the port to listen on', portNumber)
    .option('--no-open', 'do not open a browser')
    .action(async (folder, flags) => (await import('./commands/ui.ts')).ui(folder, flags));
}

function choice(name: keyof typeof choices, description: string): Option {
  return new Option(`--${name} <name>`, description)
    .choices(choices[name])
    .default(choices[name][0]);
}

function positiveNumber(text: string): number {
  const number = Number(text);
  if (Number.isFinite(number) && number > 0) return number;
  throw new InvalidArgumentError('It must be a positive number, such as 1e-6.');
}

function rateList(text: string): number[] {
  const rates = text.split(',').map(Number);
  if (rates.every((rate) => rate >= 1e-10 && rate <= 1e10)) return rates;
  throw new InvalidArgumentError('It must be numbers from 1e-10 to 1e10, with commas between.');
}

function sizeList(text: string): number[] {
  const sizes = text.split(',').map(Number);
  if (sizes.every((size) => Number.isInteger(size) && size >= 4)) return sizes;
  throw new InvalidArgumentError('It must be whole numbers of 4 or more, with commas between.');
}

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 0 to 65535.');
}
