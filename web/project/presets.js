/** A usual fleet and workload for each kind of service, in metres, seconds, kilograms and euros. */

/** @import { MapOptions, Vehicle } from "../client/model.js" */
/** @import { State } from "./project.js" */
/**
 * @typedef {object} Preset
 * @property {string} title
 * @property {string} summary
 * @property {Vehicle} vehicle
 * @property {MapOptions} reading
 * @property {number} [speedBetweenAddresses] In km/h. Without addresses, the speed includes the time at each door.
 * @property {string} [loadUnit]
 * @property {State["flow"]} [flow]
 * @property {number} [depotTime]
 */

const MINUTE = 60;
const HOUR = 3600;

/** @type {Vehicle["breaks"]} */
const LUNCH = [{ duration: 30 * MINUTE, after: [3 * HOUR, 4.5 * HOUR] }];

/** @param {number} day @param {number} hour @param {number} kilometre */
const costs = (day, hour, kilometre) => ({ fixed_cost: day, time_cost: hour / HOUR, cost_factor: kilometre / 1000 });

/** @type {Record<string, Preset>} */
export const PRESETS = {
  waste: {
    title: "Waste",
    summary: "10-tonne trucks that unload at a tip, eight hours with lunch",
    vehicle: { id: "truck", capacity: 10000, shift: [6 * HOUR, 14 * HOUR], breaks: LUNCH, height: 3.5, width: 2.5, ...costs(300, 90, 1.2) },
    reading: { demand_per_km: 500, service_speed: 5, bin_weight: 15, bin_time: 12 },
    speedBetweenAddresses: 12,
    depotTime: 15 * MINUTE,
  },
  gritting: {
    title: "Gritting",
    summary: "Main roads in three hours, with refills of salt",
    vehicle: { id: "gritter", capacity: 9000, shift: [4 * HOUR, 7 * HOUR], height: 3.5, width: 2.5, ...costs(250, 45, 1.2) },
    reading: { demand_per_km: 140, service_speed: 30, serve: "trunk,primary,secondary,tertiary" },
    flow: "deliver",
    depotTime: 15 * MINUTE,
  },
  sweeping: {
    title: "Sweeping",
    summary: "Both kerbs at 8 km/h, eight hours with lunch",
    vehicle: { id: "sweeper", capacity: 3000, shift: [6 * HOUR, 14 * HOUR], breaks: LUNCH, speed_factor: 0.7, height: 2.5, width: 1.8, ...costs(200, 36, 0.8) },
    reading: { demand_per_km: 100, service_speed: 8, both_sides: "primary,secondary,tertiary,unclassified,residential,living_street" },
    depotTime: 15 * MINUTE,
  },
  leaflets: {
    title: "Leaflets",
    summary: "On foot for up to seven hours, ending where the work ends",
    vehicle: { id: "walker", shift: [9 * HOUR, 16 * HOUR], breaks: LUNCH, open_end: true, ...costs(40, 18, 0.01) },
    reading: { profile: "foot", demand_per_km: 120, service_speed: 2, bin_weight: 1, bin_time: 20 },
    speedBetweenAddresses: 4,
    loadUnit: "plain",
  },
};

/** What a preset sets. A map whose streets have their own demands keeps to those. @param {State} state @param {string} name @returns {Partial<State>} */
export function withPreset(state, name) {
  const { vehicle, reading, flow, depotTime, loadUnit = "kg", speedBetweenAddresses } = PRESETS[name];
  const ofPresets = new Set(Object.values(PRESETS).flatMap((preset) => Object.keys(preset.reading)));
  const own = Object.fromEntries(Object.entries(state.reading).filter(([option]) => !ofPresets.has(option)));
  const hasDemands = state.report?.inspection?.layers?.some(({ geometry, columns }) => geometry === "lines" && columns.some(({ field }) => field === "demand"));
  return {
    preset: name,
    vehicles: [vehicle],
    flow,
    depotTime,
    reading: {
      ...own,
      ...reading,
      ...(hasDemands && { demand_per_km: undefined }),
      ...(hasAddresses(state) && { service_speed: speedBetweenAddresses ?? reading.service_speed }),
    },
    units: { ...state.units, load: loadUnit, currency: state.units.currency || "€" },
    // Full days are even ones. A higher balance evens them further by adding routes.
    options: { ...state.options, objective: "vehicles", compactness: 0.5, balance: 0.05, bound: false },
  };
}

/** @param {Pick<State, "files" | "reading">} state */
export const hasAddresses = ({ files, reading }) => Boolean(files.addresses ?? reading.addresses);

/** Sets the addresses, and moves a speed that is still the preset's along with them. @param {State} state @param {File | "osm" | undefined} addresses @returns {Partial<State>} */
export function withAddresses(state, addresses) {
  const preset = PRESETS[state.preset ?? ""];
  const speeds = [preset?.reading.service_speed, preset?.speedBetweenAddresses ?? preset?.reading.service_speed];
  const isUsual = state.reading.service_speed === speeds[Number(hasAddresses(state))];
  return {
    files: { ...state.files, addresses: addresses === "osm" ? undefined : addresses },
    reading: {
      ...state.reading,
      addresses: addresses === "osm" ? addresses : undefined,
      address_column: undefined,
      address_layer: undefined,
      address_crs: undefined,
      ...(isUsual && { service_speed: speeds[Number(Boolean(addresses))] }),
    },
  };
}
