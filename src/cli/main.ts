import { runCommandLine } from './program.ts';
import { endWithLauncher } from './signals.ts';

endWithLauncher();
// A reader such as `head` may close the pipe early. That is no reason to lose a run.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

// No top-level await: lazily loaded commands import this chunk, and would wait for it forever.
void runCommandLine(process.argv.slice(2)).then((code) => process.exit(code));
