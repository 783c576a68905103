import { InputError } from '../../foam/errors.ts';
import { errorCode, host } from './host.ts';

/*
 * Each contender puts a ticket in a folder and then looks at the others' tickets. It has the lock
 * if none belongs to a live process. Two that arrive together see each other, and both try again.
 *
 * Under Deno the ticket is also locked in the kernel, which lets go however the process ends, and
 * is not misled by a process number that has been reused. Node has no such call, so there the
 * process number has to do.
 */

interface LockableFile {
  tryLock(exclusive: boolean): Promise<boolean>;
  close(): void;
}

declare const Deno:
  { openSync(path: string, options: { read: true; write: true }): LockableFile } | undefined;

interface Ticket {
  readonly name: string;
  readonly isHeldByKernel: boolean;
  readonly processId: number;
  readonly machine: string;
}

/** Long enough for a run that has just been killed to disappear. */
const patienceMilliseconds = 1500;

/** Gives the function that unlocks. `folder` is made if need be, and removed once it is empty. */
export async function lockFolder(folder: string): Promise<() => void> {
  const deadline = performance.now() + patienceMilliseconds;
  for (;;) {
    const own = await takeTicket(folder);
    const tickets = readTickets(folder);
    const others = tickets.filter(({ name }) => name !== own?.name);
    const holder = await findLiveTicket(folder, others);
    // A contender deletes a ticket that it sees before the kernel holds it.
    if (own && !holder && others.length < tickets.length) return own.release;
    own?.release();
    if (holder && performance.now() > deadline) throw busyError(folder, holder);
    await new Promise((resolve) => setTimeout(resolve, 20 + 80 * Math.random()));
  }
}

/** Undefined when a contender got in the way. */
async function takeTicket(
  folder: string,
  useKernel = typeof Deno !== 'undefined',
): Promise<{ name: string; release: () => void } | undefined> {
  const kind = useKernel ? 'kernel' : 'process';
  const name = `lock-${kind}-${process.pid}-${crypto.randomUUID().slice(0, 8)}-${machineName()}`;
  const path = host.path.join(folder, name);
  let file: LockableFile | undefined;
  const release = (): void => {
    file?.close();
    host.fs.rmSync(path, { force: true });
    removeIfEmpty(folder);
  };
  try {
    host.fs.mkdirSync(folder, { recursive: true });
    host.fs.writeFileSync(path, '', { flag: 'wx' });
    if (useKernel) file = Deno?.openSync(path, { read: true, write: true });
  } catch (error) {
    release();
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
  const isLocked = file ? await file.tryLock(true).catch(() => 'unsupported') : true;
  if (isLocked === true) return { name, release };
  release();
  // Some network file systems have no locks.
  return isLocked === 'unsupported' ? takeTicket(folder, false) : undefined;
}

function readTickets(folder: string): Ticket[] {
  let names: string[] = [];
  try {
    names = host.fs.readdirSync(folder);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  }
  return names.flatMap((name) => {
    const match = /^lock-(kernel|process)-(\d+)-\w+-(.*)$/.exec(name);
    if (!match) return [];
    const [, kind, processId, machine] = match;
    return { name, isHeldByKernel: kind === 'kernel', processId: Number(processId), machine };
  });
}

/** Deletes the tickets of dead processes on the way. */
async function findLiveTicket(folder: string, tickets: Ticket[]): Promise<Ticket | undefined> {
  for (const ticket of tickets) {
    const path = host.path.join(folder, ticket.name);
    if (await isLive(path, ticket)) return ticket;
    host.fs.rmSync(path, { force: true });
  }
  return undefined;
}

/** A holder that cannot be shown to be dead counts as live. */
async function isLive(path: string, ticket: Ticket): Promise<boolean> {
  let file: LockableFile | undefined;
  try {
    if (ticket.isHeldByKernel && typeof Deno !== 'undefined') {
      file = Deno.openSync(path, { read: true, write: true });
      return !(await file.tryLock(true));
    }
    if (ticket.machine === machineName()) process.kill(ticket.processId, 0);
    return true;
  } catch (error) {
    return errorCode(error) !== 'ESRCH' && errorCode(error) !== 'ENOENT';
  } finally {
    file?.close();
  }
}

function machineName(): string {
  return host.os.hostname().replace(/[^\w.-]/g, '_');
}

function removeIfEmpty(folder: string): void {
  try {
    host.fs.rmdirSync(folder);
  } catch {
    // Another contender's ticket is in it.
  }
}

function busyError(folder: string, { name, processId, machine }: Ticket): InputError {
  return new InputError({
    file: `${host.path.basename(folder)}/${name}`,
    text:
      `another run is using this case (process ${processId} on ${machine}). ` +
      'Wait for it, or work on a copy of the case. If that run has ended, delete this file',
  });
}
