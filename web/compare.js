/** Two plans side by side, in figures and on maps that move together. */
import { find, findAll, make, showView } from "./dom.js";
import { groundMarks, placeMarks, planMarks, unservedMarks } from "./map/marks.js";
import { Network } from "./map/network.js";
import { groundOf, StreetMap } from "./map/street-map.js";
import { planOf } from "./project/planning.js";
import { about, drawableOf, service } from "./service.js";
import { preferencesOf, Units } from "./units.js";
import { comparisonOf } from "./workbench/totals.js";

const LETTERS = ["A", "B"];

/** @param {string} id @param {AbortSignal} signal */
async function fetchResult(id, signal) {
  const [job, instance, solution] = await Promise.all([service.job(id, { signal }), service.instance(id, { signal }), service.solution(id, { signal })]);
  return { job, plan: planOf(solution), network: Network.of(await drawableOf(instance, signal)) };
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
  const { instance, onEarth } = results[0].network;
  showView("comparison", "Comparison");
  find("#figures").append(comparisonOf("In the units of A", LETTERS, results.map(({ plan }) => plan), new Units(preferencesOf(instance), onEarth)));
  const maps = findAll(".comparison section").map((section, i) => {
    const { job, plan, network } = results[i];
    find("h2", section).append(`${LETTERS[i]}: `, make("a", { href: `#/jobs/${job.id}` }, job.name ?? "Plan"),
      make("span", { className: "muted" }, ` ${job.solver}, ${new Date(job.created_at).toLocaleString()}`));
    const map = new StreetMap(find(".map", section), about.tiles, signal);
    map.setGround(groundOf(network));
    map.fit(network.bulk);
    map.show([...groundMarks(network.links), ...unservedMarks(network, plan.unserved), ...planMarks(network, plan.routes), ...placeMarks(network, network.instance)]);
    return map.leaflet;
  });
  if (maps[0].getBounds().intersects(maps[1].getBounds())) moveTogether(maps);
}
