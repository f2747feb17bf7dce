/** A program's picture. */

import { element } from "../dom";

export class Picture {
  readonly canvas = element("picture", HTMLCanvasElement);
  private latest: [number, Uint8Array] | undefined;

  get isShown(): boolean {
    return !this.canvas.hidden;
  }

  /** Red, green and blue for each pixel. A width of 0 takes it away. */
  show(width: number, pixels: Uint8Array): void {
    this.canvas.hidden = width === 0;
    if (width === 0) return;
    if (!this.latest) requestAnimationFrame(() => this.draw());
    this.latest = [width, pixels];
  }

  private draw(): void {
    const { canvas, latest } = this;
    if (!latest) return;
    const [width, pixels] = latest;
    this.latest = undefined;
    const image = new ImageData(width, pixels.length / 3 / width);
    image.data.fill(255);
    for (let from = 0, to = 0; from < pixels.length; to++) {
      for (let colour = 0; colour < 3; colour++) image.data[to++] = pixels[from++] ?? 0;
    }
    if (canvas.width !== width || canvas.height !== image.height) [canvas.width, canvas.height] = [width, image.height];
    canvas.getContext("2d")?.putImageData(image, 0, 0);
  }
}
