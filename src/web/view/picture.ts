import { computed, effect, signal } from '@preact/signals';
import { transfer, type Remote } from 'comlink';
import type { Vector } from '../../foam/poly-mesh.ts';
import { Failure, toFailure } from '../failure.ts';
import type { Renderer } from '../render/renderer.ts';
import type { Frame } from '../render/style.ts';
import { widened } from '../scene/scalars.ts';
import { toScene } from '../scene/space.ts';
import type { Box, Pick, Range } from '../scene/types.ts';
import type { Project } from '../state/project.ts';
import type { Loaded, Session } from '../state/session.ts';
import { singleFlight } from '../state/single-flight.ts';
import { palette } from '../state/theme.ts';
import { sceneRequest } from '../state/view-settings.ts';
import { moved } from '../transfer.ts';
import { startRenderer } from '../workers.ts';
import * as cameras from './camera.ts';
import { drawsFor, looksInside } from './draws.ts';

/**
 * The picture of one session. It passes layers from the scene's worker to the renderer's and holds
 * the camera, so that the page's own thread never touches a mesh.
 */
export class Picture {
  readonly size = signal<cameras.Pixel>([0, 0]);
  readonly camera = signal<cameras.Camera>(cameras.oblique({ from: [-1, -1, -1], to: [1, 1, 1] }));
  readonly pointer = signal<cameras.Pixel | undefined>(undefined);
  readonly picked = signal<Pick | undefined>(undefined);
  readonly failure = signal<Failure | undefined>(undefined);
  /** True while the canvas is behind the fields or the settings. */
  readonly isBusy = signal(true);
  readonly fieldRange = signal<Range>([0, 1]);
  private readonly bulkRange = signal<Range>([0, 1]);
  private renderer?: Remote<Renderer>;
  private home?: cameras.Camera;
  private needsAllLayers = true;
  private pending = 0;

  /** The ends of the legend. Limits that leave no range between them give way to the field's. */
  readonly range = computed((): Range => {
    const view = this.project.view.value;
    const own = widened(view.clipOutliers ? this.bulkRange.value : this.fieldRange.value);
    const { least = own[0], most = own[1] } = view;
    return most > least ? [least, most] : own;
  });

  constructor(
    readonly project: Project,
    readonly session: Session,
    readonly loaded: Loaded,
  ) {
    this.resetCamera();
  }

  /** Starts to draw on a canvas that has never been drawn on. Returns the way to stop. */
  attach(canvas: HTMLCanvasElement): () => void {
    const worker = startRenderer(this.fail);
    const offscreen = canvas.transferControlToOffscreen();
    const stops = [worker.stop];
    const start = async (): Promise<void> => {
      const renderer = await worker.call.attach(transfer(offscreen, [offscreen]));
      this.renderer = renderer;
      this.needsAllLayers = true;
      stops.push(...this.watch(renderer));
      throw new Error(await renderer.failure());
    };
    start().catch(this.fail);
    return () => stops.forEach((stop) => stop());
  }

  resetCamera(): void {
    const { flat } = this.loaded.domain;
    const box = this.sceneBox(this.project.origin.example?.focus);
    const camera = flat ? cameras.facing(flat.normal, box) : cameras.oblique(box);
    this.camera.value = this.home = cameras.filling(camera, this.size.value, this.sceneBox());
  }

  resize(size: cameras.Pixel): void {
    this.size.value = size;
    if (this.camera.value === this.home) this.resetCamera();
  }

  lookAlong(axis: Vector): void {
    this.camera.value = cameras.facing(axis, this.sceneBox());
  }

  toPixel(position: Vector): cameras.Pixel {
    const point = toScene(this.loaded.domain, position);
    return cameras.toPixel(this.camera.value, this.size.value, point);
  }

  async capture(pixelRatio: number): Promise<Blob> {
    if (!this.renderer) throw new Failure('There is no picture to save', 'It needs WebGPU.');
    return this.renderer.capture(this.frame(pixelRatio));
  }

  private readonly fail = (error: unknown): void => {
    this.renderer = undefined;
    this.failure.value = new Failure('The view has stopped', toFailure(error).message);
  };

  private watch(renderer: Remote<Renderer>): (() => void)[] {
    const { session, project } = this;
    const draw = singleFlight(async () => {
      if (this.size.value.every((pixels) => pixels > 0)) await renderer.draw(this.frame());
    });
    const build = singleFlight(async () => {
      const request = sceneRequest(project.view.value, this.loaded);
      const update = await session.scene.call.build(request, this.needsAllLayers);
      this.needsAllLayers = false;
      await renderer.update(moved(update.changes));
      this.fieldRange.value = update.range;
      this.bulkRange.value = update.bulkRange;
      this.track(draw());
    });
    const pick = singleFlight(() => this.pick());
    const on = (signals: { value: unknown }[], act: () => unknown): (() => void) =>
      effect(() => {
        signals.forEach((each) => each.value);
        act();
      });
    return [
      on([session.shown, project.view], () => this.track(build())),
      on([this.camera, this.size, palette], () => this.track(draw())),
      on([this.pointer, this.camera, session.shown, project.view], () => pick().catch(this.fail)),
    ];
  }

  private track(work: Promise<void>): void {
    this.pending++;
    this.isBusy.value = true;
    void work.catch(this.fail).then(() => (this.isBusy.value = --this.pending > 0));
  }

  private async pick(): Promise<void> {
    const pixel = this.pointer.value;
    const view = this.project.view.value;
    const ray = pixel && cameras.rayThrough(this.camera.value, this.size.value, pixel);
    const request = sceneRequest(view, this.loaded);
    this.picked.value =
      ray && (await this.session.scene.call.pick(ray, request, looksInside(view)));
  }

  private frame(pixelRatio = devicePixelRatio): Frame {
    const { domain } = this.loaded;
    const [camera, size] = [this.camera.value, this.size.value];
    const [least, most] = widened(this.fieldRange.value);
    const [low, high] = this.range.value.map((end) => (end - least) / (most - least));
    const look = {
      view: this.project.view.value,
      palette: palette.value,
      range: [low, high] as const,
      cellPixels: domain.cellSize / domain.radius / cameras.pixelSize(camera, size),
      pixelRatio,
    };
    return {
      width: Math.round(size[0] * pixelRatio),
      height: Math.round(size[1] * pixelRatio),
      background: palette.value.canvas,
      viewProjection: cameras.viewProjection(camera, size),
      towardsEye: cameras.towardsEye(camera),
      draws: drawsFor(look, domain.flat !== undefined),
    };
  }

  private sceneBox({ from, to }: Box = this.loaded.domain.bounds): Box {
    return { from: toScene(this.loaded.domain, from), to: toScene(this.loaded.domain, to) };
  }
}
