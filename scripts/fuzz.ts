// Feeds mutated files to every parser. Each must be read or refused: no crash, and no hang.
// Usage: npm run fuzz -- [count = 100000] [first = 0] [part of a target's name]
// An input follows from its number alone, so `npm run fuzz -- 1 <number>` repeats a fault.
import { InputError } from '../src/foam/errors.ts';
import { mutate } from './fuzz/mutate.ts';
import { makeTargets } from './fuzz/targets.ts';

const HANG_SECONDS = 20;

interface Job {
  readonly first: number;
  readonly end: number;
  readonly filter: string;
}

type Message =
  | { readonly kind: 'start'; readonly number: number; readonly target: string }
  | { readonly kind: 'read' | 'refused' | 'done' }
  | { readonly kind: 'crashed'; readonly stack: string };

async function work({ first, end, filter }: Job): Promise<void> {
  const send = (message: Message): void => postMessage(message);
  const targets = makeTargets().filter(({ name }) => name.includes(filter));
  for (let number = first; number < end; number++) {
    const { name, samples } = targets[number % targets.length];
    const { bytes, read } = samples[Math.floor(number / targets.length) % samples.length];
    // A sample that is refused as it stands would test next to nothing.
    if (number < targets.length * samples.length) await read(bytes);
    send({ kind: 'start', number, target: name });
    try {
      await read(mutate(bytes, number));
      send({ kind: 'read' });
    } catch (error) {
      if (error instanceof InputError) send({ kind: 'refused' });
      else send({ kind: 'crashed', stack: String((error as Error).stack) });
    }
  }
  send({ kind: 'done' });
}

const counts: Record<string, Record<string, number>> = {};
const seenFaults = new Set<string>();

function count(target: string, outcome: string): void {
  counts[target] ??= { read: 0, refused: 0, crashed: 0, hung: 0 };
  counts[target][outcome]++;
}

/** Prints each fault once, however many inputs lead to it. */
function report(number: number, target: string, fault: string): void {
  const place = fault.split('\n')[1] ?? String(number);
  if (!seenFaults.has(place)) console.error(`Input ${number} (${target}): ${fault}\n`);
  seenFaults.add(place);
}

/** A worker can be stopped in the middle of an endless loop. Resolves to the next input to try. */
function supervise(job: Job): Promise<number> {
  return new Promise((resolve, reject) => {
    const worker = new Worker(import.meta.url, { type: 'module', name: 'fuzz' });
    let current = { number: job.first, target: '' };
    let watchdog: ReturnType<typeof setTimeout> | undefined;
    const stop = (next: number): void => {
      worker.terminate();
      resolve(next);
    };
    const giveUp = (): void => {
      count(current.target, 'hung');
      report(current.number, current.target, `No answer in ${HANG_SECONDS} s.`);
      stop(current.number + 1);
    };
    worker.onerror = (event) => reject(new Error(event.message));
    worker.onmessage = ({ data }: MessageEvent<Message>) => {
      clearTimeout(watchdog);
      if (data.kind === 'start') {
        current = data;
        watchdog = setTimeout(giveUp, 1000 * HANG_SECONDS);
      } else if (data.kind === 'done') stop(job.end);
      else count(current.target, data.kind);
      if (data.kind === 'crashed') report(current.number, current.target, data.stack);
    };
    worker.postMessage(job);
  });
}

async function main([total = '100000', start = '0', filter = '']: string[]): Promise<void> {
  const end = Number(start) + Number(total);
  for (let first = Number(start); first < end;) first = await supervise({ first, end, filter });
  console.table(counts);
  process.exitCode = seenFaults.size > 0 ? 1 : 0;
}

if (self.name === 'fuzz') self.onmessage = ({ data }: MessageEvent<Job>) => work(data);
else await main(process.argv.slice(2));
