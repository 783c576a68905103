// `npm run validate`: installs, builds, and runs the long checks. Arguments choose among them.
import { installPackages, provideAdapter, runNode } from './setup.js';

installPackages();
if (!provideAdapter()) process.exit(1);
runNode('scripts/build.js');
runNode('scripts/run.js', 'validation/main.ts', ...process.argv.slice(2));
