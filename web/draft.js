/** A plan in the making: an instance, and what the planner has changed in it. */
import { along, encloses, isRequired, nearest, unproject } from "./network.js";

/** @import { Id, Instance, Link, Load, Place, Vehicle } from "./client/model.js" */
/** @import { Network, Shape } from "./network.js" */
/** @typedef {Pick<Vehicle, "capacity" | "count" | "max_duration">} Fleet A member that is undefined lifts that limit. */

/** What the service names the depot that it lends to a map without one. */
const STAND_IN = "stand-in";

export class Draft {
  /** @type {Map<Id | undefined, {served?: boolean, demand?: Load}>} */
  edits = new Map();
  /** @type {Shape} */
  area = [];
  /** @type {number | undefined} */
  demandPerKm;
  /** The form's fields as they were typed. @type {Record<string, string>} */
  typed = {};

  /**
   * @param {Network} network
   * @param {{name: string, warnings?: string[], mapFile?: Blob, startFrom?: string}} origin
   */
  constructor(network, { name, warnings = [], mapFile, startFrom }) {
    this.network = network;
    this.name = name;
    this.warnings = warnings;
    this.mapFile = mapFile;
    this.startFrom = startFrom;
    /** @type {Place[]} */
    this.depots = [...network.instance.depots];
    /** @type {Place[]} */
    this.facilities = [...(network.instance.facilities ?? [])];
  }

  /** Takes the same map as read with other options; places keep their positions. @param {Network} network */
  rebase(network) {
    for (const places of [this.depots, this.facilities])
      places.forEach((place, i) => {
        if (place.node !== undefined && !network.nodes.has(place.node))
          places[i] = { ...place, node: undefined, ...this.#placeAt(this.network.pointOf(place), network) };
      });
    this.network = network;
  }

  get needsDepot() {
    return this.depots.every((depot) => depot.id === STAND_IN);
  }

  /** On the earth the service snaps a position, and keeps it off islands. @param {Shape} point @param {Network} network */
  #placeAt(point, network) {
    const { lng, lat } = unproject(point);
    if (network.onEarth) return { lon: Number(lng.toFixed(7)), lat: Number(lat.toFixed(7)) };
    return { node: nearest(network.nodes, ([, [x, y]]) => Math.hypot(x - point[0], y - point[1]))?.[0] };
  }

  /** @param {"depots" | "facilities"} list @param {Shape} point */
  addPlace(list, point) {
    if (list === "depots" && this.needsDepot) this.depots = [];
    let id = 1;
    const used = [...this[list], ...(this.network.instance[list] ?? [])].map((place) => place.id);
    while (used.includes(String(id))) id++;
    this[list].push({ id: String(id), ...this.#placeAt(point, this.network) });
  }

  /** @param {Shape} shape */
  holds(shape) {
    return this.area.length < 6 || encloses(this.area, along(shape, 0.5));
  }

  /** @param {{link: Link, shape: Shape}} street */
  serves({ link, shape }) {
    return this.edits.get(link.id)?.served ?? (isRequired(link) && this.holds(shape));
  }

  /** @param {Link} link */
  demandOf(link) {
    const byLength = this.demandPerKm === undefined ? undefined : Math.round((link.cost ?? 0) * this.demandPerKm) / 1000;
    return this.edits.get(link.id)?.demand ?? link.demand ?? byLength;
  }

  /** The first amount, over both sides and all passes. @param {Link} link */
  wholeDemandOf(link) {
    const sides = [this.demandOf(link), ...(link.service === "both" ? [link.reverse_demand ?? this.demandOf(link)] : [])];
    return (link.passes ?? 1) * sides.map((demand) => [demand].flat()[0] ?? 0).reduce((sum, amount) => sum + amount);
  }

  /** Types of a depot that is gone are dropped, and a depot without any gets the first type. @param {Fleet} fleet */
  #vehicles(fleet) {
    const has = (/** @type {Id | undefined} */ id) => this.depots.some((depot) => depot.id === id);
    const types = (this.network.instance.vehicles ?? [{}])
      .map((type) => ({ ...type, ...fleet, end_depot: has(type.end_depot) ? type.end_depot : undefined }));
    const kept = types.filter((type) => type.depot === undefined || has(type.depot));
    const known = this.network.instance.depots.map((depot) => depot.id);
    const bare = this.depots.filter(({ id }) => !known.includes(id) && !kept.some((type) => (type.depot ?? id) === id));
    return [...kept, ...bare.map(({ id }) => ({ ...types[0], id: `${types[0].id} at ${id}`, depot: id }))];
  }

  /** @param {Fleet} fleet @returns {Instance} */
  toInstance(fleet) {
    const { instance, links } = this.network;
    return {
      ...instance,
      name: this.name,
      links: instance.links && [...links.values()].map((street) => {
        const required = this.serves(street);
        return { ...street.link, required, demand: required ? this.demandOf(street.link) : street.link.demand };
      }),
      stops: instance.stops?.filter((stop) => this.holds(this.network.pointOf(stop))),
      depots: this.depots,
      facilities: this.facilities,
      vehicles: this.depots.length ? this.#vehicles(fleet) : undefined,
    };
  }
}

/** The draft that the editor shows. It does not outlast a reload. @type {{draft?: Draft}} */
export const current = {};
