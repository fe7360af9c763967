/** The step "Hand out": the route book, the drivers' links, and the downloads. */
import { qrCode } from "../book/qr.js";
import { actions, button, make, note, pair, saveAs } from "../dom.js";
import { choiceField } from "../fields.js";
import { driverLinksFor, revokeDriverLinks, USUAL_LINK_DAYS } from "../project/driver-links.js";
import { storePlan } from "../project/planning.js";
import { service } from "../service.js";
import { hoursAndMinutes } from "../units.js";
import { counted, routeTitle } from "../words.js";
import { choose, chosenRoute, hasFinalPlan, planNotice, planView, routesOfDay } from "./plan-view.js";

/** @import { Format } from "../client/model.js" */
/** @import { Step, Workbench } from "./workbench.js" */

/** @type {{title: string, format: Format, ending?: string, onEarth?: boolean, isSplit?: boolean}[]} */
const DOWNLOADS = [
  { title: "Crew sheet (CSV)", format: "csv" },
  { title: "Day and time of each address (CSV)", format: "addresses", ending: " addresses.csv" },
  { title: "GIS layers (GeoPackage)", format: "gpkg", onEarth: true },
  { title: "GIS layer (GeoJSON)", format: "geojson", onEarth: true },
  { title: "Tracks (GPX)", format: "gpx", onEarth: true },
  { title: "Tracks without overlaps (GPX)", format: "gpx", onEarth: true, isSplit: true },
  { title: "Picture (SVG)", format: "svg" },
  { title: "Solution (JSON)", format: "json" },
];

/** The chosen route's position, from 1. @param {Workbench} bench */
const positionOf = ({ state, shown }) => (state.plan?.routes.findIndex(({ id }) => id === shown.route) ?? -1) + 1 || undefined;

/** @param {Workbench} bench */
function scopeForm(bench) {
  const { shown, project } = bench;
  const days = project.plannedNetwork.instance.days ?? [];
  return pair(
    days.length > 0 && choiceField({ name: "day", label: "Day" }, [["", "All"], ...days.map((day) => [String(day)])], shown.day ?? "", (day) => choose(bench, { day: day || undefined })),
    choiceField({ name: "route", label: "Route" }, [["", "All"], ...routesOfDay(bench).map((route) => [route.id ?? "", routeTitle(route)])], shown.route ?? "",
      (route) => choose(bench, { day: shown.day, route: route || undefined })));
}

/** @param {Workbench} bench @param {typeof DOWNLOADS[0]} kind */
const download = (bench, { format, ending = `.${format}`, isSplit }) => bench.attempt("Fetching…", async () => {
  const { project, signal } = bench;
  const id = await storePlan(project, signal);
  const [route, chosen, units] = [positionOf(bench), chosenRoute(bench), project.plannedUnits];
  const shape = { format, route, day: route ? undefined : bench.shown.day, split_tracks: isSplit, start_clock: units.onEarth ? hoursAndMinutes(units.startClock) : undefined };
  saveAs(await service.download(id, shape, { signal }), [bench.state.name, chosen ? routeTitle(chosen) : bench.shown.day].filter(Boolean).join(" ") + ending);
});

/** @param {Workbench} bench */
function linkForm(bench) {
  const { project, signal } = bench;
  const answer = make("div", { id: "driver-link", role: "status" });
  const showLink = () => bench.attempt("Making the link…", async () => {
    const id = await storePlan(project, signal);
    const [{ url, expires }] = await driverLinksFor(project, id, [positionOf(bench) ?? 1], signal);
    answer.replaceChildren(qrCode(url), make("p", {}, make("a", { href: url, target: "_blank" }, "The driver's view"), `, until ${expires.toLocaleDateString([], { dateStyle: "medium" })}`));
  });
  const revoke = () => bench.attempt("Revoking…", async () => answer.replaceChildren(`${counted(await revokeDriverLinks(project, signal), "link")} revoked.`));
  const lifetimes = [["7", "Last a week"], ["31", "Last a month"], ["366", "Last a year"], ["0", "Are left off the books"]];
  return [
    make("h2", {}, "On the driver's phone"),
    note("A link opens one route, for anyone who has it. Each book has its link as a QR code on the cover."),
    !(location.protocol === "https:" && !/^(localhost|127\.|\[::1\])/.test(location.hostname))
      && make("p", { className: "notice" }, "Links have this page's address. A phone must be able to reach it, and gives its position only over HTTPS."),
    choiceField({ name: "link days", label: "Links" }, lifetimes, String(bench.state.linkDays ?? USUAL_LINK_DAYS), (days) => project.change("the links", { linkDays: Number(days) })),
    actions(button(chosenRoute(bench) ? "Show this route's link" : "Choose a route for its link", showLink, { disabled: !chosenRoute(bench) }), button("Revoke all links", revoke)),
    answer,
  ];
}

/** @param {Workbench} bench */
function form(bench) {
  const { onEarth, instance } = bench.project.plannedNetwork;
  const query = new URLSearchParams(Object.entries(bench.shown).flatMap(([name, value]) => (value ? [[name, value]] : [])));
  const kinds = DOWNLOADS.filter((kind) => (onEarth || !kind.onEarth) && (kind.format !== "addresses" || instance.addresses));
  return [
    scopeForm(bench),
    make("h2", {}, "On paper"),
    actions(make("a", { className: "button primary", href: `#/books/${bench.project.id}?${query}` }, "Route book")),
    ...(onEarth ? linkForm(bench) : []),
    make("h2", {}, "As files"),
    make("div", { className: "pair downloads" }, ...kinds.map((kind) => button(kind.title, () => download(bench, kind)))),
  ];
}

/** @param {Workbench} bench @returns {Step} */
export const handOutStep = (bench) => ({
  ...planView(bench),
  panel: [planNotice(bench), bench.regions.add(() => [hasFinalPlan(bench), bench.state.job?.id, bench.shown, bench.state.linkDays], () => (hasFinalPlan(bench) ? form(bench) : []))],
});
