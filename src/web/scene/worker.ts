import { expose } from 'comlink';
import { carryFailures } from '../failure.ts';
import { moved } from '../transfer.ts';
import { Scene } from './scene.ts';

let opened: Scene | undefined;

function scene(): Scene {
  if (!opened) throw new Error('No mesh is open.');
  return opened;
}

const api = {
  open: (...mesh: ConstructorParameters<typeof Scene>) => (opened = new Scene(...mesh)).domain,
  show: (...snapshot: Parameters<Scene['show']>) => scene().show(...snapshot),
  build: (...request: Parameters<Scene['build']>) => moved(scene().build(...request)),
  pick: (...ray: Parameters<Scene['pick']>) => scene().pick(...ray),
  sampleLine: (...line: Parameters<Scene['sampleLine']>) => scene().sampleLine(...line),
  vtk: () => scene().vtk(),
  /** Answers once every earlier call has been answered. */
  idle: () => undefined,
};

export type SceneWorker = typeof api;

carryFailures();
expose(api);
