/** A Leaflet map that paints marks on one canvas, which keeps a city smooth. */
import { make } from "./dom.js";
import { boxOf, project, unproject } from "./network.js";
import { trace } from "./picture.js";
import { about } from "./service.js";

/** @import { Network, Shape } from "./network.js" */
/** @import { Mark } from "./picture.js" */

/** The canvas reaches so much of the view beyond each edge, so that dragging shows no gap at once. */
const MARGIN = 0.25;
const CLICK_PIXELS = 16;

/** Leaflet takes attributions as markup. @param {string} text */
const asMarkup = (text) => make("span", {}, text).innerHTML;

export class StreetMap {
  #canvas = make("canvas", { className: "leaflet-zoom-animated" });
  /** @type {Mark[]} */
  #marks = [];
  #corner = L.latLng(0, 0);
  #zoom = 0;
  #frame = 0;
  /** About how far apart the streets are, at zoom 0. */
  #spacing;

  /** @param {HTMLElement} element @param {Network} network @param {AbortSignal} signal Ends the map. */
  constructor(element, network, signal) {
    const map = L.map(element, { zoomSnap: 0.25, maxZoom: 22, fadeAnimation: false, trackResize: false });
    this.leaflet = map;
    const [left, top, right, bottom] = boxOf(network.nodes.values());
    this.#spacing = Math.max(right - left, bottom - top) / Math.sqrt(network.nodes.size);
    element.setAttribute("role", "application");
    element.setAttribute("aria-label", "Map. Arrow keys move it, plus and minus zoom, and Enter clicks its middle.");
    map.attributionControl.setPrefix("");
    map.attributionControl.addAttribution(asMarkup(network.isSketch ? "A sketch: the file has no coordinates" : network.instance.attribution ?? ""));
    map.getPanes().overlayPane.append(this.#canvas);
    map.on("moveend", () => this.#repaintSoon());
    map.on("zoomanim", (event) => this.#follow(event.center, event.zoom));
    map.on("zoom", () => this.#follow(map.getCenter(), map.getZoom()));
    this.fit([...network.nodes.values()]);
    if (network.onEarth) {
      L.control.scale({ imperial: false }).addTo(map);
      this.#offerTiles();
    }
    const observer = new ResizeObserver(() => map.invalidateSize({ pan: true, animate: false }));
    observer.observe(element);
    signal.addEventListener("abort", () => {
      observer.disconnect();
      cancelAnimationFrame(this.#frame);
      map.off("moveend zoom zoomanim");
      // Leaflet fails if it is removed in the middle of a zoom.
      setTimeout(() => map.remove(), 500);
    });
  }

  #offerTiles() {
    if (!about.tiles) return;
    const tiles = L.tileLayer(about.tiles.url, { attribution: asMarkup(about.tiles.attribution), maxNativeZoom: 19, maxZoom: 22 });
    const box = make("input", { type: "checkbox", checked: localStorage.getItem("tiles") === "on" });
    const apply = () => (box.checked ? tiles.addTo(this.leaflet) : tiles.remove());
    box.onchange = () => {
      localStorage.setItem("tiles", box.checked ? "on" : "off");
      apply();
    };
    const label = make("label", { className: "leaflet-bar tiles check", title: "Loads tiles from another server" }, box, "Background map");
    L.DomEvent.disableClickPropagation(label);
    Object.assign(new L.Control({ position: "bottomright" }), { onAdd: () => label }).addTo(this.leaflet);
    apply();
  }

  /** @param {Shape[]} shapes */
  fit(shapes) {
    const [left, top, right, bottom] = boxOf(shapes);
    this.leaflet.invalidateSize({ animate: false });
    if (left <= right)
      this.leaflet.fitBounds(L.latLngBounds(unproject([left, top]), unproject([right, bottom])),
        { paddingTopLeft: [24, 50], paddingBottomRight: [24, 30], maxZoom: 18, animate: false });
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
    const taken = new Set();
    pen.scale(density, density);
    pen.lineCap = pen.lineJoin = "round";
    // From afar, lines of their full width would run into one blot.
    const thinning = Math.min(Math.max((this.#spacing * 2 ** this.#zoom) / 24, 0.45), 1);
    for (const full of this.#marks) {
      const isLine = !full.kind;
      const mark = isLine || full.kind === "arrow" ? { ...full, size: full.size * (isLine ? thinning : Math.sqrt(thinning)) } : full;
      pen.beginPath();
      trace(pen, mark, { scale: 2 ** this.#zoom, left, top, width, height }, taken);
      Object.assign(pen, { lineWidth: isLine ? mark.size : 2, strokeStyle: isLine ? mark.colour : "#fff", fillStyle: mark.colour });
      pen.setLineDash(mark.dash ?? []);
      pen.stroke();
      if (!isLine) pen.fill();
    }
  }
}
