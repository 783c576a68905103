import { expose } from 'comlink';
import { carryFailures } from '../failure.ts';
import { unzip } from './zip.ts';

const api = { unzip };

export type FileWorker = typeof api;

carryFailures();
expose(api);
