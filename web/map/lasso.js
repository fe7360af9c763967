/** Drawing a loop on the map, with a mouse or a finger. */
import { project } from "./geometry.js";

/** @import { Shape } from "./geometry.js" */

export class Lasso {
  #line = L.polygon([], { color: "#d55e00", weight: 2, dashArray: "6 5", fillOpacity: 0.08, interactive: false });
  /** @type {L.LatLng[]} */
  #corners = [];
  /** Whether the next drag draws. After one loop, dragging moves the map again. */
  isArmed = false;

  /** @param {L.Map} map @param {(polygon: Shape) => void} listener */
  constructor(map, listener) {
    const element = map.getContainer();
    this.map = map;
    element.addEventListener("pointerdown", (event) => {
      if (!this.isArmed || (event.target instanceof Element && event.target.closest(".leaflet-control"))) return;
      element.setPointerCapture(event.pointerId);
      this.#corners = [map.mouseEventToLatLng(event)];
      this.#line.setLatLngs(this.#corners).addTo(map);
    });
    element.addEventListener("pointermove", (event) => {
      if (this.#corners.length === 0) return;
      this.#corners.push(map.mouseEventToLatLng(event));
      this.#line.setLatLngs(this.#corners);
    });
    element.addEventListener("pointercancel", () => this.#end());
    element.addEventListener("pointerup", () => {
      const polygon = this.#end();
      // The click that ends the drag must still find the lasso armed, or it would pick a street.
      if (polygon.length > 0) setTimeout(() => listener(polygon));
    });
  }

  /** @param {boolean} isArmed */
  arm(isArmed) {
    this.isArmed = isArmed;
    this.map.getContainer().classList.toggle("lasso", isArmed);
    isArmed ? this.map.dragging.disable() : this.map.dragging.enable();
  }

  #end() {
    this.#line.remove();
    return this.#corners.splice(0).flatMap(({ lng, lat }) => project(lng, lat));
  }
}
