// Pictures as files.

import { download } from "../ui/download.ts";
import { t } from "../core/translate.ts";

/** A PNG has this many pixels to a CSS pixel, so that it stays sharp on a slide. */
export const PNG_RATIO = 2;

export function blankCanvas(width: number, height: number, ratio = 1): CanvasRenderingContext2D {
  const size = { width: width * ratio, height: height * ratio };
  const context = Object.assign(document.createElement("canvas"), size).getContext("2d")!;
  context.scale(ratio, ratio);
  return context;
}

export async function savePng(name: string, canvas: HTMLCanvasElement): Promise<void> {
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!png) throw new Error(t("The browser could not make the picture."));
  download(`${name}.png`, png);
}

/** Attributes that hold an SVG text to its measured width, since the file may be shown in a wider font. */
export function keptTo(width: number): { textLength: number; lengthAdjust: "spacingAndGlyphs" } {
  return { textLength: Number(width.toFixed(2)), lengthAdjust: "spacingAndGlyphs" };
}

function fileOf(svg: Element): Blob {
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}

export function saveSvg(name: string, svg: Element): void {
  download(`${name}.svg`, fileOf(svg));
}

/** Writes an SVG's texts where the page would lay them out. */
function writeTexts(context: CanvasRenderingContext2D, svg: SVGSVGElement): void {
  // It has the size of the picture, however narrow the screen.
  const holder = document.body.appendChild(document.createElement("div"));
  Object.assign(holder.style, { position: "fixed", top: "0", left: "0", width: "max-content" });
  holder.append(svg);
  const toPicture = context.getTransform().multiply(svg.getScreenCTM()!.inverse());
  for (const text of svg.querySelectorAll("text")) {
    const { fill, fontFamily, fontSize, fontWeight, visibility } = getComputedStyle(text);
    if (visibility !== "visible" || text.getNumberOfChars() === 0) continue;
    const { x, y } = text.getStartPositionOfChar(0);
    context.setTransform(toPicture.multiply(text.getScreenCTM()!));
    Object.assign(context, { fillStyle: fill, font: `${fontWeight} ${fontSize} ${fontFamily}` });
    context.fillText(text.textContent, x, y);
  }
  holder.remove();
}

/** On a canvas with so many pixels to one of its own. */
export async function paintSvg(file: Blob, ratio: number): Promise<CanvasRenderingContext2D> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const context = blankCanvas(image.width, image.height, ratio);
  context.drawImage(image, 0, 0);
  return context;
}

/** An SVG that is drawn as an image cannot use the page's font, so its texts are written apart. */
export async function saveSvgAsPng(name: string, svg: Element): Promise<void> {
  const shapes = svg.cloneNode(true) as Element;
  shapes.querySelectorAll("text").forEach((text) => text.remove());
  const context = await paintSvg(fileOf(shapes), PNG_RATIO);
  writeTexts(context, svg as SVGSVGElement);
  await savePng(name, context.canvas);
}
