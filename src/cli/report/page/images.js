// Loads a report's images so that their pixels can be read.
/* oxlint-disable no-unused-vars -- the page's scripts share one scope */
"use strict";

/** @typedef {{x: number, y: number}} Spot */

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T[]}
 */
function all(selector, type) {
  return [...document.querySelectorAll(selector)].flatMap((found) => (found instanceof type ? [found] : []));
}

/** @type {Map<string, ((base64: string) => void)[]>} */
const awaited = new Map();

/** Called by the script beside each image. */
Object.assign(window, {
  receiveImage: (/** @type {string} */ file, /** @type {string} */ base64) => awaited.get(file)?.shift()?.(base64),
});

/**
 * @param {string} file
 * @returns {Promise<string>} its bytes in base64, from the page itself or from its script
 */
function loadText(file) {
  const still = all(`.stills img[data-file="${file}"][src^="data:"]`, HTMLImageElement)[0];
  if (still) return Promise.resolve(still.src.slice(still.src.indexOf(",") + 1));
  const script = document.createElement("script");
  /** @type {Promise<string>} */
  const received = new Promise((resolve, reject) => {
    awaited.set(file, [...(awaited.get(file) ?? []), resolve]);
    script.addEventListener("error", () => reject(new Error(`${file}.js is missing`)));
  });
  script.src = `${file}.js`;
  document.head.append(script);
  return received.finally(() => script.remove());
}

/**
 * @param {string} file
 * @returns {Promise<ImageBitmap>}
 */
async function loadBitmap(file) {
  const text = atob(await loadText(file));
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return createImageBitmap(new Blob([bytes]), { colorSpaceConversion: "none" });
}

/**
 * @param {HTMLCanvasElement} canvas
 * @returns {CanvasRenderingContext2D}
 */
function contextOf(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}

/**
 * @param {ImageBitmap} bitmap
 * @param {Spot} at
 * @returns {string | null} the pixel as CSS hex, or null outside the image
 */
function colorAt(bitmap, { x, y }) {
  if (x >= bitmap.width || y >= bitmap.height) return null;
  const probe = contextOf(Object.assign(document.createElement("canvas"), { width: 1, height: 1 }));
  probe.drawImage(bitmap, x, y, 1, 1, 0, 0, 1, 1);
  const rgba = [...probe.getImageData(0, 0, 1, 1).data];
  const channels = rgba[3] === 255 ? rgba.slice(0, 3) : rgba;
  return `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}
