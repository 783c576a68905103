// Writes docs/supported.md. Usage: node scripts/run.js scripts/supported.ts
import { writeFileSync } from 'node:fs';
import { supportedPage } from './supported-page.ts';

writeFileSync('docs/supported.md', supportedPage());
