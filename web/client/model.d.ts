/** The service's JSON. openapi.yaml describes every field. */

export type Id = string | number;
export type Load = number | (number | null)[];
/** A number, or seconds written as "H:MM" or "H:MM:SS". The service answers with numbers. */
export type Time = number | string;
export type Interval = [Time, Time | null];
export type Windows = Interval | Interval[];
export type Format = "json" | "geojson" | "gpkg" | "gpx" | "csv" | "svg" | "addresses";
export type Status = "queued" | "running" | "done" | "failed" | "cancelled";

export interface Item { id?: Id; name?: string; meta?: unknown }
export interface Place extends Item { node?: Id; lon?: number; lat?: number }
export interface Node extends Item { lon?: number; lat?: number; x?: number; y?: number }

export interface Task {
  demand?: Load;
  service_cost?: number;
  service_time?: number;
  time_window?: Windows;
  skills?: string[];
  penalty?: number;
  priority?: number;
  route?: Id;
  /** A task has either this or `day_patterns`. */
  frequency?: number;
  day_patterns?: Id[][];
}

export interface Link extends Item, Task {
  from: Id;
  to: Id;
  oneway?: boolean;
  required?: boolean;
  cost?: number;
  time?: number;
  reverse_cost?: number;
  reverse_time?: number;
  reverse_service_cost?: number;
  reverse_service_time?: number;
  service?: "either" | "forward" | "backward" | "both";
  reverse_demand?: Load;
  passes?: number;
  closed?: boolean;
  max_height?: number;
  max_width?: number;
  max_length?: number;
  max_weight?: number;
  geometry?: number[][];
}

export interface Vehicle extends Item {
  depot?: Id;
  end_depot?: Id;
  count?: number;
  capacity?: Load;
  max_duration?: Time;
  fixed_cost?: number;
  shift?: Interval;
  skills?: string[];
  height?: number;
  width?: number;
  length?: number;
  weight?: number;
  cost_factor?: number;
  time_cost?: number;
  overtime?: { after: Time; cost: number };
  speed_factor?: number;
  breaks?: { duration: Time; after: [Time, Time] }[];
  open_end?: boolean;
  days?: Id[];
}

export interface Turn extends Item {
  from_link: Id;
  /** A turn has either this or `via_links`. */
  via?: Id;
  via_links?: Id[];
  to_link: Id;
  forbidden?: boolean;
  cost?: number;
  time?: number;
}

export interface Address extends Node { demand?: Load; bins?: number }

export interface Instance {
  name?: string;
  meta?: unknown;
  attribution?: string;
  days?: Id[];
  nodes?: Node[];
  links?: Link[];
  stops?: (Place & Task)[];
  depots: (Place & { capacity?: Load })[];
  facilities?: (Place & { cost?: number; time?: number; time_window?: Windows })[];
  vehicles?: Vehicle[];
  turns?: Turn[];
  addresses?: (Address & { link: Id; side?: "forward" | "backward"; along?: number })[];
  unplaced_addresses?: (Address & { reason: "no_position" | "far_from_streets" | "outside_area" })[];
  turn_costs?: { straight?: number; left?: number; right?: number; u_turn?: number };
  u_turns?: "anywhere" | "dead_ends";
  flow?: "collect" | "deliver";
  travel?: { metric?: string; speed?: number; costs?: (number | null)[][]; times?: (number | null)[][] };
}

export interface MapOptions {
  depots?: string;
  depot_at?: string | number[] | number[][];
  facility_at?: string | number[] | number[][];
  capacity?: number | number[] | string;
  vehicles?: number;
  max_duration?: Time;
  fixed_cost?: number;
  cost_factor?: number;
  time_cost?: number;
  overtime?: string | [after: Time, cost: number];
  speed_factor?: number;
  shift?: string | [start: Time, end: Time];
  break?: string | string[] | [duration: Time, earliest: Time, latest: Time][];
  open_end?: boolean;
  demand_per_km?: number;
  serve?: string;
  /** GeoJSON, corners, or a file with polygons. */
  area?: string | object | Blob;
  profile?: string;
  service_speed?: number;
  facility_time?: Time;
  facility_hours?: string | string[] | [open: Time, close: Time][];
  u_turn_cost?: number;
  snap_tolerance?: number;
  encoding?: string;
  height?: number;
  width?: number;
  length?: number;
  weight?: number;
  both_sides?: string;
  driving_side?: "right" | "left";
  column?: string | string[];
  layer?: string | string[];
  crs?: string;
  days?: string | number | string[];
  frequency?: string | number | (string | number)[] | Record<string, number>;
  /** A file with points, GeoJSON, or "osm". */
  addresses?: string | object | Blob;
  bin_weight?: number | number[] | string;
  bin_time?: number;
  address_column?: string | string[];
  address_layer?: string;
  address_crs?: string;
}

export interface DriverLink { id: string; route: number; created_at: string; expires_at: string }

export interface LinkTotals {
  links: number;
  kilometres: number | null;
  to_serve: number;
  example?: { link: string; name?: string; at?: number[] };
}

export interface Layer {
  name: string | null;
  geometry: "lines" | "points" | "polygons" | "mixed" | "none";
  features: number;
  crs: string | null;
  read: boolean;
  columns: { name: string; field: string | null; note: string | null; samples: string[] }[];
}

export interface Inspection {
  layers?: Layer[];
  address_layers?: Layer[];
  /** For a map without a depot, the warning that says so. */
  no_depot?: string;
  crossings?: { count: number; examples: number[][] };
  network: null | (
    Record<"all" | "served" | "one_way" | "named" | "closed" | "size_limited" | "cut_off", LinkTotals>
    & Record<"nodes" | "stops" | "depots" | "facilities" | "forbidden_turns" | "part_count", number>
    & { parts: LinkTotals[] });
  warnings: string[];
  errors: Fault[];
}

export interface Options extends MapOptions {
  solver?: string;
  time_limit?: number;
  max_iterations?: number;
  seed?: number;
  threads?: number;
  replicas?: number;
  /** A URL that is told when the job ends. */
  callback?: string;
  params?: Record<string, string | number | boolean>;
  objective?: "cost" | "vehicles" | "longest_route";
  compactness?: number;
  balance?: number;
  /** Only with `start_from`. */
  change_cost?: number;
  bound?: boolean;
  gap_limit?: number;
  /** A job's id; with an instance, and not a file, also a solution. */
  start_from?: string | Pick<Solution, "routes">;
}

export interface Job {
  id: string;
  name: string | null;
  status: Status;
  solver: string;
  replicas: number;
  time_limit: number | null;
  created_at: string;
  started_at: string | null;
  finished_at: string | null;
  progress: { elapsed: number; best_cost: number | null; lower_bound: number | null; iterations: number };
  error: string | null;
}

export interface Step {
  type: "drive" | "serve" | "stop" | "facility" | "break";
  link?: string;
  from?: string;
  to?: string;
  reversed?: true;
  stop?: string;
  facility?: string;
  node?: string;
  time: number;
  /** Of a break. */
  duration?: number;
  load: Load;
}

/** Solutions that an earlier version stored have no `id`, and nothing from `distance` to `trips`. */
export interface Route {
  id?: string;
  name?: string;
  locked?: boolean;
  /** Only in an instance with days. */
  day?: string;
  vehicle: string;
  depot: string;
  cost: number;
  start_time: number;
  duration: number;
  distance?: number;
  waiting?: number;
  break_time?: number;
  breaks?: number;
  trips?: number;
  load: Load;
  steps: Step[];
}

export interface Day { name: string; routes: number; cost: number; duration: number; distance: number; load: Load }

export interface Unserved { link?: string; stop?: string; direction?: string; reason: string; detail: string }

export interface Solution {
  cost: number;
  /** Absent in solutions that were stored before there were bounds. */
  lower_bound?: number | null;
  gap?: number | null;
  optimal?: boolean;
  service_cost: number;
  deadhead_cost: number;
  facility_cost: number;
  fixed_cost: number;
  penalty_cost: number;
  /** Absent in solutions that were stored before time had a cost. */
  time_cost?: number;
  overtime_cost?: number;
  duration: number;
  longest_duration: number;
  duration_spread: number;
  overlap: number;
  task_distance: number;
  moved_tasks?: number;
  /** These three only in an instance with days. */
  days?: Day[];
  day_spread?: number;
  changed_days?: number;
  complete: boolean;
  final: boolean;
  solver: string;
  seed: number;
  iterations: number;
  attribution?: string;
  routes: Route[];
  unserved: Unserved[];
  warnings: string[];
}

export interface Fault { pointer?: string; line?: number; message: string; code?: string }

export interface Verdict { valid: boolean; cost: number | null; complete: boolean; unserved: number; errors: Fault[] }

export interface Parameter {
  name: string;
  kind: string;
  help: string;
  default: string | number | boolean | null;
  min?: number;
  max?: number;
  choices?: string[];
}

export interface Solver { name: string; summary: string; supports: string[]; params: Parameter[] }

export interface About {
  version: string;
  needs_key: boolean;
  tiles: { url: string; attribution: string } | null;
}
