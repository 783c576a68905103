import { expose, proxy } from 'comlink';
import { carryFailures } from '../failure.ts';
import { Renderer } from './renderer.ts';

const api = {
  attach: async (canvas: OffscreenCanvas) => proxy(await Renderer.create(canvas)),
};

export type RenderWorker = typeof api;

carryFailures();
expose(api);
