/** Two results side by side, on maps that move together. */
import { find, findAll, make, showView } from "./dom.js";
import { StreetMap } from "./map.js";
import { Network } from "./network.js";
import { closedMark, placeMarks, planMarks, streetsMark, unservedMarks, walkOf } from "./picture.js";
import { service } from "./service.js";
import { showTotals } from "./totals.js";

/** @param {string} id @param {AbortSignal} signal */
async function fetchResult(id, signal) {
  const [job, instance, solution] = await Promise.all([service.job(id, { signal }), service.instance(id, { signal }), service.solution(id, { signal })]);
  return { job, solution, network: await Network.of(instance, signal) };
}

/** @param {L.Map[]} maps */
function moveTogether(maps) {
  let moving = false;
  maps.forEach((map, i) => map.on("moveend", () => {
    if (moving) return;
    moving = true;
    maps[1 - i].setView(map.getCenter(), map.getZoom(), { animate: false });
    moving = false;
  }));
}

/** @param {AbortSignal} signal @param {...string} ids */
export async function showComparison(signal, ...ids) {
  const results = await Promise.all(ids.map((id) => fetchResult(id, signal)));
  showView("comparison", "Comparison");
  const maps = findAll(".comparison section").map((section, i) => {
    const { job, solution, network } = results[i];
    find("h2", section).append(make("a", { href: `#/jobs/${job.id}` }, job.name ?? "Plan"),
      make("span", { className: "muted" }, ` ${job.solver}, ${new Date(job.created_at).toLocaleString()}`));
    showTotals(find(".totals", section), solution, network.onEarth, i ? results[0].solution : undefined);
    const map = new StreetMap(find(".map", section), network, signal);
    map.show([streetsMark(network), closedMark(network), ...unservedMarks(network, solution),
      ...planMarks(solution, solution.routes.map((route) => walkOf(network, route))), ...placeMarks(network, network.instance)]);
    return map.leaflet;
  });
  if (maps[0].getBounds().intersects(maps[1].getBounds())) moveTogether(maps);
}
