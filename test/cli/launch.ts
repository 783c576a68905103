import { spawn, type ChildProcess } from 'node:child_process';
import { resolve } from 'node:path';

export const launcher = resolve('bin/millrace.js');

export interface Finished {
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Launched {
  readonly child: ChildProcess;
  /** Resolves once every process that shares the output pipes has ended. */
  readonly finished: Promise<Finished>;
  /** Resolves when the standard output matches, or when the command ends. */
  printed(pattern: RegExp): Promise<unknown>;
}

/** Starts a program in a process group of its own, as a shell does. */
export function launch(program: string, commandLine: string[], cwd?: string): Launched {
  const env = { ...process.env, XDG_RUNTIME_DIR: '' };
  const child = spawn(program, commandLine, { cwd, env, detached: true, stdio: 'pipe' });
  const output = { stdout: '', stderr: '' };
  child.stdin.end();
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const finished = new Promise<Finished>((done, fail) => {
    child.on('error', fail).on('close', (code) => done({ code, ...output }));
  });
  const printed = (pattern: RegExp): Promise<unknown> => {
    const seen = new Promise((done) => {
      child.stdout.on('data', () => pattern.test(output.stdout) && done(undefined));
    });
    return Promise.race([seen, finished]);
  };
  return { child, finished, printed };
}

/** The built command, as a user starts it. */
export function millrace(...commandLine: string[]): Launched {
  return launch('node', [launcher, ...commandLine]);
}

/** Signals the launcher and the solver together, as a terminal does. */
export function signalGroup({ child }: Launched, signal: NodeJS.Signals): void {
  if (child.pid !== undefined && child.exitCode === null) process.kill(-child.pid, signal);
}
