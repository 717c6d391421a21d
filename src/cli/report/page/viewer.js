// The image viewer: a camera over one or two images, drawn without smoothing.
"use strict";

/** @typedef {{label: string, file: string}} Picture */
/** @typedef {{file: string, count: number, first: [number, number], bounds: Box}} Marks */
/** @typedef {[number, number, number, number]} Box the left, top, right and bottom pixel */
/** @typedef {{pictures: Picture[], difference: Marks | null}} View */
/** @typedef {{boxes: Box[], onlyIn: string | null}} Edit `onlyIn` is the label of the one image that has it */
/** @typedef {{label: string, bitmap: ImageBitmap}} Layer */

const MARK_COLOR = "#ff00ff";
const MAP_SIDE = 160;
const MOST_ZOOM = 64;
const PIXEL_ZOOM = 16;
/** A change is shown with at least so many pixels each way, unless it is only a speck. */
const CONTEXT_PIXELS = 160;
const SPECK_PIXELS = 4;
const EDIT_COLOR = "#0b84ff";
const GRID_FROM_ZOOM = 8;
const BLINK_MILLISECONDS = 500;
const MOST_COMPARED_PIXELS = 1 << 24;

/**
 * For two images of different sizes, laid on their top left corners: the second in pale grey, and
 * marks where they differ or only one of them reaches.
 * @param {Layer[]} layers
 * @returns {Layer | null}
 */
function markedAcrossSizes(layers) {
  if (layers.length !== 2) return null;
  const [first, second] = layers.map((layer) => layer.bitmap);
  const [width, height] = [Math.max(first.width, second.width), Math.max(first.height, second.height)];
  const isSameSize = first.width === second.width && first.height === second.height;
  if (isSameSize || width * height > MOST_COMPARED_PIXELS) return null;
  const canvas = new OffscreenCanvas(width, height);
  const context = /** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext("2d", { willReadFrequently: true }));
  const [old, image] = [first, second].map((bitmap) => {
    context.clearRect(0, 0, width, height);
    context.drawImage(bitmap, 0, 0);
    return context.getImageData(0, 0, width, height);
  });
  const { data } = image;
  for (let at = 0; at < data.length; at += 4) {
    const differs = [0, 1, 2, 3].some((channel) => data[at + channel] !== old.data[at + channel]);
    const darkness = ((765 - data[at] - data[at + 1] - data[at + 2]) / 3) * (data[at + 3] / 255);
    const grey = 255 - darkness / 4;
    data.set(differs ? [255, 0, 255, 255] : [grey, grey, grey, 255], at);
  }
  context.putImageData(image, 0, 0);
  return { label: "difference", bitmap: canvas.transferToImageBitmap() };
}

class Viewer {
  root = all("#viewer", HTMLElement)[0];
  panes = all("#stage figure canvas", HTMLCanvasElement);
  captions = all("#stage figcaption", HTMLElement);
  map = all("#map", HTMLCanvasElement)[0];
  swipe = all("#swipe", HTMLInputElement)[0];
  readout = all("#readout", HTMLElement)[0];

  /** @type {View | null} */ view = null;
  /** @type {Layer[]} */ layers = [];
  /** @type {Layer | null} */ marked = null;
  /** @type {Edit[]} */ edits = [];
  chosenEdit = -1;
  size = { x: 1, y: 1 };
  mode = "side";
  /** Screen pixels for each pixel of the image. */
  zoom = 1;
  center = { x: 0, y: 0 };
  cursor = { x: 0, y: 0 };
  blinkPhase = 0;

  constructor() {
    new ResizeObserver(() => this.draw()).observe(this.panes[0]);
    this.swipe.addEventListener("input", () => this.draw());
    setInterval(() => {
      this.blinkPhase = 1 - this.blinkPhase;
      if (this.activeMode() === "blink") this.draw();
    }, BLINK_MILLISECONDS);
    for (const pane of this.panes) this.followPointer(pane);
    this.map.addEventListener("click", (event) => {
      const scale = this.size.x / this.map.clientWidth;
      this.center = { x: event.offsetX * scale, y: event.offsetY * scale };
      this.draw();
    });
  }

  /**
   * @param {View | null} view
   * @param {Edit[]} edits
   */
  async show(view, edits = []) {
    [this.view, this.edits] = [view, edits];
    this.root.hidden = view === null;
    if (view === null) return;
    this.root.ariaBusy = "true";
    const marks = view.difference ? [{ label: "difference", file: view.difference.file }] : [];
    const load = async (/** @type {Picture} */ { label, file }) => ({ label, bitmap: await loadBitmap(file) });
    const loaded = await Promise.all([...view.pictures, ...marks].map(load)).catch(String);
    if (this.view !== view) return;

    for (const layer of [...this.layers, this.marked]) layer?.bitmap.close();
    this.root.ariaBusy = "false";
    if (typeof loaded === "string") {
      [this.layers, this.marked] = [[], null];
      for (const pane of this.panes) contextOf(pane).reset();
      this.readout.textContent = `Cannot show the images. Unzip the whole report first. (${loaded})`;
      return;
    }
    this.layers = loaded.slice(0, view.pictures.length);
    this.marked = loaded[view.pictures.length] ?? markedAcrossSizes(this.layers);
    this.size = {
      x: Math.max(...this.layers.map((layer) => layer.bitmap.width)),
      y: Math.max(...this.layers.map((layer) => layer.bitmap.height)),
    };
    const [x, y] = view.difference?.first ?? [0, 0];
    this.cursor = { x, y };
    this.setMode(this.mode);
    this.goToChange();
  }

  /** @param {string} mode */
  offers(mode) {
    return mode === "difference" ? this.marked !== null : this.layers.length === 2;
  }

  activeMode() {
    return this.offers(this.mode) ? this.mode : "side";
  }

  /** @param {string} mode */
  setMode(mode) {
    this.mode = mode;
    for (const button of all("#modes button", HTMLButtonElement)) {
      button.disabled = !this.offers(button.dataset.mode ?? "");
      button.ariaPressed = String(button.dataset.mode === this.activeMode());
    }
    all("#modes", HTMLElement)[0].hidden = this.layers.length < 2;
    for (const button of all("#first, #change", HTMLElement)) button.hidden = !this.view?.difference;
    all("#stage figure", HTMLElement)[1].hidden = this.activeMode() !== "side" || this.layers.length < 2;
    this.swipe.hidden = this.activeMode() !== "swipe";
    this.draw();
  }

  /**
   * @param {Spot} size
   * @returns {number} the zoom at which so many pixels fill a pane
   */
  zoomFor(size) {
    const { clientWidth, clientHeight } = this.panes[0];
    const room = Math.min(clientWidth / size.x, clientHeight / size.y) * devicePixelRatio;
    // Whole steps keep pixels square, but at a small zoom they would waste much of the pane.
    return room >= 3 ? Math.min(Math.floor(room), MOST_ZOOM) : room;
  }

  fit() {
    this.zoom = this.zoomFor(this.size);
    this.center = { x: this.size.x / 2, y: this.size.y / 2 };
    this.draw();
  }

  /**
   * Shows all of some boxes, with as little of the pane left empty as can be.
   * @param {Box[]} boxes
   */
  goTo(boxes) {
    if (boxes.length === 0) return this.fit();
    const low = { x: Math.min(...boxes.map((box) => box[0])), y: Math.min(...boxes.map((box) => box[1])) };
    const high = { x: Math.max(...boxes.map((box) => box[2])) + 1, y: Math.max(...boxes.map((box) => box[3])) + 1 };
    const needed = (/** @type {"x" | "y"} */ axis) => Math.max((high[axis] - low[axis]) * 1.3, CONTEXT_PIXELS);
    const isSpeck = Math.max(high.x - low.x, high.y - low.y) <= SPECK_PIXELS;
    const wanted = isSpeck ? PIXEL_ZOOM * Math.round(Math.max(devicePixelRatio, 1)) : this.zoomFor({ x: needed("x"), y: needed("y") });
    // The whole image is worth more than a little enlargement.
    this.zoom = wanted > 1.4 * this.zoomFor(this.size) ? wanted : this.zoomFor(this.size);
    const pane = { x: this.panes[0].clientWidth, y: this.panes[0].clientHeight };
    for (const axis of /** @type {const} */ (["x", "y"])) {
      const reach = Math.min((pane[axis] * devicePixelRatio) / this.zoom, this.size[axis]) / 2;
      this.center[axis] = Math.min(Math.max((low[axis] + high[axis]) / 2, reach), this.size[axis] - reach);
    }
    this.draw();
  }

  goToChange() {
    this.chosenEdit = -1;
    this.goTo(this.view?.difference ? [this.view.difference.bounds] : []);
  }

  /** @param {number} index */
  goToEdit(index) {
    this.chosenEdit = index;
    this.goTo(this.edits[index].boxes);
  }

  goToDifference() {
    const [x, y] = this.view?.difference?.first ?? [0, 0];
    this.cursor = { x, y };
    this.center = { x: x + 0.5, y: y + 0.5 };
    this.zoom = PIXEL_ZOOM * Math.round(Math.max(devicePixelRatio, 1));
    this.draw();
  }

  /**
   * Steps through powers of two, so that every pixel is a whole square, and keeps the cursor still.
   * @param {1 | -1} direction
   */
  zoomBy(direction) {
    const level = Math.log2(this.zoom);
    const next = direction > 0 ? Math.floor(level) + 1 : Math.ceil(level) - 1;
    const zoom = Math.min(Math.max(2 ** next, 1 / 128), MOST_ZOOM);
    for (const axis of /** @type {const} */ (["x", "y"])) {
      const fixed = this.cursor[axis] + 0.5;
      this.center[axis] = fixed + ((this.center[axis] - fixed) * this.zoom) / zoom;
    }
    this.zoom = zoom;
    this.draw();
  }

  /** @param {Spot} at */
  setCursor({ x, y }) {
    const clamp = (/** @type {number} */ value, /** @type {number} */ end) => Math.min(Math.max(Math.floor(value), 0), end - 1);
    this.cursor = { x: clamp(x, this.size.x), y: clamp(y, this.size.y) };
  }

  /** @param {Spot} step */
  moveCursor(step) {
    this.setCursor({ x: this.cursor.x + step.x, y: this.cursor.y + step.y });
    const reach = { x: this.panes[0].width / this.zoom / 2 - 1, y: this.panes[0].height / this.zoom / 2 - 1 };
    for (const axis of /** @type {const} */ (["x", "y"])) {
      if (Math.abs(this.cursor[axis] + 0.5 - this.center[axis]) > reach[axis]) this.center[axis] = this.cursor[axis] + 0.5;
    }
    this.draw();
  }

  /** @param {HTMLCanvasElement} pane */
  followPointer(pane) {
    pane.addEventListener("pointerdown", (event) => pane.setPointerCapture(event.pointerId));
    pane.addEventListener("pointermove", (event) => {
      const scale = devicePixelRatio / this.zoom;
      if (pane.hasPointerCapture(event.pointerId)) {
        this.center = { x: this.center.x - event.movementX * scale, y: this.center.y - event.movementY * scale };
      }
      const origin = this.originIn(pane);
      this.setCursor({ x: event.offsetX * scale - origin.x / this.zoom, y: event.offsetY * scale - origin.y / this.zoom });
      this.draw();
    });
    pane.addEventListener("wheel", (event) => {
      event.preventDefault();
      if (event.deltaY !== 0) this.zoomBy(event.deltaY < 0 ? 1 : -1);
    });
  }

  /**
   * @param {HTMLCanvasElement} pane
   * @returns {Spot} where the image's corner lies, on a whole screen pixel
   */
  originIn(pane) {
    return {
      x: Math.round(pane.width / 2 - this.center.x * this.zoom),
      y: Math.round(pane.height / 2 - this.center.y * this.zoom),
    };
  }

  draw() {
    if (this.root.hidden || this.layers.length === 0) return;
    const mode = this.activeMode();
    const shown =
      mode === "side" ? this.layers.map((layer) => [layer])
      : mode === "swipe" ? [this.layers]
      : mode === "blink" ? [[this.layers[this.blinkPhase]]]
      : [this.marked ? [this.marked] : []];
    shown.forEach((layers, index) => {
      this.captions[index].textContent = layers.map((layer) => layer.label).join(" | ");
      this.drawPane(this.panes[index], layers);
    });
    this.drawMap();
    all("#zoom", HTMLElement)[0].textContent = Number.isInteger(this.zoom) ? `${this.zoom}\u00d7` : `${Math.ceil(this.zoom * 100)}%`;
    this.describeCursor();
  }

  /**
   * @param {HTMLCanvasElement} pane
   * @param {Layer[]} layers a second one covers the first from the swipe position on
   */
  drawPane(pane, layers) {
    pane.width = Math.round(pane.clientWidth * devicePixelRatio);
    pane.height = Math.round(pane.clientHeight * devicePixelRatio);
    const [context, origin, zoom] = [contextOf(pane), this.originIn(pane), this.zoom];
    const left = Math.max(Math.floor(-origin.x / zoom), 0);
    const top = Math.max(Math.floor(-origin.y / zoom), 0);
    const width = Math.min(Math.ceil(pane.width / zoom) + 1, this.size.x - left);
    const height = Math.min(Math.ceil(pane.height / zoom) + 1, this.size.y - top);
    const [x, y] = [origin.x + left * zoom, origin.y + top * zoom];

    context.imageSmoothingEnabled = !Number.isInteger(zoom);
    context.imageSmoothingQuality = "high";
    layers.forEach(({ bitmap }, index) => {
      const split = index === 0 ? 0 : Math.round((pane.width * this.swipe.valueAsNumber) / 100);
      context.save();
      context.clip(new Path2D(`M${split} 0H${pane.width}V${pane.height}H${split}`));
      context.clearRect(0, 0, pane.width, pane.height);
      context.drawImage(bitmap, left, top, width, height, x, y, width * zoom, height * zoom);
      context.fillStyle = "#0b84ff";
      if (index > 0) context.fillRect(split, 0, 2, pane.height);
      context.restore();
    });

    if (zoom >= GRID_FROM_ZOOM) {
      context.fillStyle = "#80808038";
      for (let column = 0; column < width; column++) context.fillRect(x + column * zoom, y, 1, height * zoom);
      for (let row = 0; row < height; row++) context.fillRect(x, y + row * zoom, width * zoom, 1);
      const corner = { x: origin.x + this.cursor.x * zoom, y: origin.y + this.cursor.y * zoom };
      ["#ffffff", "#000000"].forEach((color, ring) => {
        context.strokeStyle = color;
        context.strokeRect(corner.x - 0.5 - ring, corner.y - 0.5 - ring, zoom + 1 + 2 * ring, zoom + 1 + 2 * ring);
      });
    }
    this.outlineDifference(context, layers, origin, zoom, 12 * devicePixelRatio);
  }

  /**
   * Frames that keep their distance at any zoom, so that one pixel of a large image stands out.
   * @param {CanvasRenderingContext2D} context
   * @param {Layer[]} layers those that are shown
   * @param {Spot} origin
   * @param {number} zoom
   * @param {number} gap
   */
  outlineDifference(context, layers, origin, zoom, gap) {
    const frame = (/** @type {Box} */ [left, top, right, bottom], /** @type {number} */ margin) =>
      context.strokeRect(
        Math.round(origin.x + left * zoom - margin),
        Math.round(origin.y + top * zoom - margin),
        Math.round((right - left + 1) * zoom + 2 * margin),
        Math.round((bottom - top + 1) * zoom + 2 * margin),
      );
    context.strokeStyle = EDIT_COLOR;
    this.edits.forEach(({ boxes, onlyIn }, index) => {
      if (onlyIn && !layers.some((layer) => layer.label === onlyIn || layer === this.marked)) return;
      context.lineWidth = index === this.chosenEdit ? 4 : 2;
      for (const box of boxes) frame(box, gap / 3);
    });
    context.strokeStyle = MARK_COLOR;
    context.lineWidth = 2;
    if (this.view?.difference) frame(this.view.difference.bounds, gap);
  }

  /** The whole image in a corner, while only a part of it is in view. */
  drawMap() {
    const seen = { x: this.panes[0].width / this.zoom, y: this.panes[0].height / this.zoom };
    this.map.hidden = seen.x + 1 >= this.size.x && seen.y + 1 >= this.size.y;
    if (this.map.hidden) return;
    const bounds = this.view?.difference?.bounds;
    this.map.classList.toggle("low", bounds !== undefined && bounds[1] + bounds[3] < 1.8 * this.center.y);
    const [scale, context] = [MAP_SIDE / Math.max(this.size.x, this.size.y), contextOf(this.map)];
    const { bitmap } = this.layers[this.layers.length - 1];
    this.map.width = Math.ceil(this.size.x * scale);
    this.map.height = Math.ceil(this.size.y * scale);
    context.imageSmoothingQuality = "high";
    context.drawImage(bitmap, 0, 0, bitmap.width * scale, bitmap.height * scale);
    this.outlineDifference(context, this.layers.slice(-1), { x: 0, y: 0 }, scale, 4);
    context.strokeStyle = "#0b84ff";
    context.strokeRect((this.center.x - seen.x / 2) * scale, (this.center.y - seen.y / 2) * scale, seen.x * scale, seen.y * scale);
  }

  describeCursor() {
    const span = (/** @type {string} */ text) => Object.assign(document.createElement("span"), { textContent: text });
    const colors = this.layers.map(({ label, bitmap }) => {
      const color = colorAt(bitmap, this.cursor);
      const [entry, swatch] = [span(`${label} ${color ?? "outside"}`), document.createElement("i")];
      swatch.style.background = color ?? "none";
      entry.prepend(swatch);
      return entry;
    });
    const parts = [span(`(${this.cursor.x}, ${this.cursor.y})`), ...colors];
    // A screen reader would speak every replacement, even with the same words.
    if (parts.map((part) => part.textContent).join("") !== this.readout.textContent) this.readout.replaceChildren(...parts);
  }
}

// oxlint-disable-next-line no-unused-vars -- report.js shares this scope
const viewer = new Viewer();
