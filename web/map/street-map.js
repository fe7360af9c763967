/** A Leaflet map that paints marks and street names on one canvas, which keeps a city smooth. */
import { make } from "../dom.js";
import { boxOf, project, unproject } from "./geometry.js";
import { placeLabels, Space } from "./labels.js";
import { trace } from "./trace.js";

/** @import { About } from "../client/model.js" */
/** @import { Shape } from "./geometry.js" */
/** @import { Street } from "./labels.js" */
/** @import { Network } from "./network.js" */
/** @import { Frame, Mark } from "./trace.js" */
/** @typedef {{streets: Street[], credit?: string, onEarth: boolean, spacing?: number}} Ground `spacing` is about how far apart the streets are. */

/** The canvas reaches so much of the view beyond each edge, so that dragging shows no gap at once. */
const MARGIN = 0.25;
const CLICK_PIXELS = 16;

/** Names are written once the streets are so many pixels apart. */
const LEAST_NAMED_SPACING = 14;

/** Leaflet takes a credit as markup. OpenStreetMap's name and any web address in it become links. @param {string} text */
function creditMarkup(text) {
  const parts = text.split(/(OpenStreetMap|https?:\/\/[^\s,;)]+)/).map((part, i) => (i % 2 === 0 ? part
    : make("a", { href: part === "OpenStreetMap" ? "https://www.openstreetmap.org/copyright" : part, target: "_blank", rel: "noreferrer" }, part)));
  return make("span", {}, ...parts).innerHTML;
}

/** @param {Network} network @returns {Ground} */
export function groundOf(network) {
  const lengths = network.links.map(({ box }) => Math.hypot(box[2] - box[0], box[3] - box[1])).sort((a, b) => a - b);
  return {
    streets: network.streets,
    credit: network.isSketch ? "A sketch: the file has no coordinates" : network.instance.attribution,
    onEarth: network.onEarth,
    spacing: 2 * lengths[lengths.length >> 1] || undefined,
  };
}

export class StreetMap {
  #canvas = make("canvas", { className: "leaflet-zoom-animated" });
  /** @type {Mark[]} */
  #marks = [];
  /** @type {Ground} */
  #ground = { streets: [], onEarth: false };
  #corner = L.latLng(0, 0);
  #zoom = 0;
  #frame = 0;
  #scale = L.control.scale();
  /** @type {L.Control | undefined} */
  #tileChoice;

  /** @param {HTMLElement} element @param {About["tiles"]} tiles @param {AbortSignal} [signal] Ends the map. */
  constructor(element, tiles, signal) {
    const map = L.map(element, { zoomSnap: 0.25, maxZoom: 22, fadeAnimation: false, trackResize: false, center: [0, 0], zoom: 2 });
    this.leaflet = map;
    element.setAttribute("role", "application");
    element.setAttribute("aria-label", "Map. Arrow keys move it, plus and minus zoom, and Enter clicks its middle.");
    map.attributionControl.setPrefix("");
    map.getPanes().overlayPane.append(this.#canvas);
    map.on("moveend", () => this.#repaintSoon());
    map.on("zoomanim", (event) => this.#follow(event.center, event.zoom));
    map.on("zoom", () => this.#follow(map.getCenter(), map.getZoom()));
    if (tiles) this.#tileChoice = this.#offerTiles(tiles);
    const observer = new ResizeObserver(() => map.invalidateSize({ pan: true, animate: false }));
    observer.observe(element);
    signal?.addEventListener("abort", () => {
      observer.disconnect();
      cancelAnimationFrame(this.#frame);
      map.off("moveend zoom zoomanim");
      // Leaflet fails if it is removed in the middle of a zoom.
      setTimeout(() => map.remove(), 500);
    });
  }

  /** @param {Ground} ground */
  setGround(ground) {
    const map = this.leaflet;
    map.attributionControl.removeAttribution(creditMarkup(this.#ground.credit ?? ""));
    map.attributionControl.addAttribution(creditMarkup(ground.credit ?? ""));
    if (ground.onEarth !== this.#ground.onEarth)
      for (const control of [this.#scale, this.#tileChoice]) ground.onEarth ? control?.addTo(map) : control?.remove();
    this.#ground = ground;
    this.#repaintSoon();
  }

  /** @param {NonNullable<About["tiles"]>} source */
  #offerTiles({ url, attribution }) {
    const tiles = L.tileLayer(url, { attribution: creditMarkup(attribution), maxNativeZoom: 19, maxZoom: 22 });
    const box = make("input", { type: "checkbox", checked: localStorage.getItem("tiles") === "on" });
    const apply = () => (box.checked ? tiles.addTo(this.leaflet) : tiles.remove());
    box.onchange = () => {
      localStorage.setItem("tiles", box.checked ? "on" : "off");
      apply();
    };
    const label = make("label", { className: "leaflet-bar tiles check", title: "Loads tiles from another server" }, box, "Background map");
    L.DomEvent.disableClickPropagation(label);
    return Object.assign(new L.Control({ position: "bottomright" }), { onAdd: () => apply() && label, onRemove: () => tiles.remove() });
  }

  /** @param {Iterable<Shape>} shapes */
  fit(shapes) {
    const [left, top, right, bottom] = boxOf(shapes);
    this.leaflet.invalidateSize({ animate: false });
    if (left <= right)
      this.leaflet.fitBounds(L.latLngBounds(unproject([left, top]), unproject([right, bottom])),
        { paddingTopLeft: [24, 50], paddingBottomRight: [24, 30], maxZoom: 18, animate: false });
  }

  /** The corners of what is in view. @returns {Shape} */
  get outline() {
    const bounds = this.leaflet.getBounds();
    return [bounds.getNorthWest(), bounds.getNorthEast(), bounds.getSouthEast(), bounds.getSouthWest()].flatMap(({ lng, lat }) => project(lng, lat));
  }

  /** @param {Mark[]} marks */
  show(marks) {
    this.#marks = marks;
    this.#repaintSoon();
  }

  /** @param {(point: Shape, reach: number) => void} listener Gets the point, and how far from it a click reaches. */
  onPick(listener) {
    const map = this.leaflet;
    const pick = (/** @type {L.LatLng} */ at) => listener(project(at.lng, at.lat), CLICK_PIXELS / 2 ** map.getZoom());
    map.doubleClickZoom.disable();
    map.on("click", (/** @type {L.LeafletMouseEvent} */ event) => pick(event.latlng));
    map.getContainer().addEventListener("keydown", (event) => {
      if (event.key === "Enter" && event.target === map.getContainer()) pick(map.getCenter());
    });
  }

  /** Stretches the last painting while the map zooms. @param {L.LatLng} centre @param {number} zoom */
  #follow(centre, zoom) {
    const map = this.leaflet;
    const offset = map.project(this.#corner, zoom).subtract(map.project(centre, zoom)).add(map.getSize().divideBy(2));
    L.DomUtil.setTransform(this.#canvas, map.containerPointToLayerPoint(offset), 2 ** (zoom - this.#zoom));
  }

  #repaintSoon() {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.#paint());
  }

  #paint() {
    const [map, canvas, density] = [this.leaflet, this.#canvas, Math.min(devicePixelRatio, 2)];
    const corner = map.containerPointToLayerPoint(map.getSize().multiplyBy(-MARGIN)).round();
    const { x: width, y: height } = map.getSize().multiplyBy(1 + 2 * MARGIN).round();
    const { x: left, y: top } = corner.add(map.getPixelOrigin());
    [this.#corner, this.#zoom] = [map.layerPointToLatLng(corner), map.getZoom()];
    L.DomUtil.setTransform(canvas, corner, 1);
    [canvas.width, canvas.height] = [width * density, height * density];
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    const frame = { scale: 2 ** this.#zoom, left, top, width, height };
    const spacing = (this.#ground.spacing ?? Infinity) * frame.scale;
    pen.scale(density, density);
    pen.lineCap = pen.lineJoin = "round";
    this.#paintMarks(pen, this.#marks.filter(({ isOnTop }) => !isOnTop), frame, spacing);
    if (spacing >= LEAST_NAMED_SPACING) this.#paintNames(pen, frame);
    this.#paintMarks(pen, this.#marks.filter(({ isOnTop }) => isOnTop), frame, spacing);
  }

  /** @param {CanvasRenderingContext2D} pen @param {Mark[]} marks @param {Frame} frame @param {number} spacing In pixels. */
  #paintMarks(pen, marks, frame, spacing) {
    const taken = new Set();
    // From afar, lines of their full width would run into one blot, and arrows would say nothing.
    const thinning = Math.min(Math.max(spacing / 24, 0.4), 1);
    for (const full of marks) {
      const isLine = !full.kind;
      if ((full.isDetail || full.kind === "arrow") && spacing < LEAST_NAMED_SPACING) continue;
      const mark = isLine || full.kind === "arrow" ? { ...full, size: full.size * (isLine ? thinning : Math.sqrt(thinning)) } : full;
      pen.beginPath();
      trace(pen, mark, frame, taken);
      Object.assign(pen, { lineWidth: isLine ? mark.size : Math.min(mark.size / 3, 2), strokeStyle: isLine ? mark.colour : "#fff", fillStyle: mark.colour });
      pen.setLineDash(mark.dash ?? []);
      pen.stroke();
      if (!isLine) pen.fill();
    }
  }

  /** @param {CanvasRenderingContext2D} pen @param {Frame} frame */
  #paintNames(pen, frame) {
    Object.assign(pen, { font: "11px system-ui, sans-serif", textAlign: "center", textBaseline: "middle", lineWidth: 3, strokeStyle: "#fff", fillStyle: "#1b2630" });
    pen.setLineDash([]);
    const lettering = { widthOf: (/** @type {string} */ text) => pen.measureText(text).width, offsets: [9], straightness: 0.88, overhang: 1.1 };
    for (const { text, x, y, angle } of placeLabels(this.#ground.streets, frame, lettering, new Space(frame))) {
      pen.save();
      pen.translate(x, y);
      pen.rotate(angle);
      pen.strokeText(text, 0, 0);
      pen.fillText(text, 0, 0);
      pen.restore();
    }
  }
}
