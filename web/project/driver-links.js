/** The links by which drivers open their routes. The service shows a token only once, so the project keeps it. */
import { service } from "../service.js";

/** @import { Project } from "./project.js" */

const DAY_SECONDS = 86400;
export const USUAL_LINK_DAYS = 31;

/**
 * The token is in the fragment, which a browser sends to no server.
 * @param {Project} project @param {string} job @param {number[]} routes Their positions, from 1. @param {AbortSignal} signal
 */
export async function driverLinksFor(project, job, routes, signal) {
  const seconds = DAY_SECONDS * (project.state.linkDays || USUAL_LINK_DAYS);
  const [{ links: live }, known] = [await service.driverLinks(job, { signal }), { ...project.state.driverLinks }];
  for (const route of routes) {
    const link = known[`${job} ${route}`];
    const left = link && live.some(({ id }) => id === link.id) ? (Date.parse(link.expires_at) - Date.now()) / 1000 : 0;
    if (left < seconds / 2 || left > 2 * seconds) known[`${job} ${route}`] = await service.addDriverLink(job, { route, expires_in: seconds }, { signal });
  }
  project.amend({ driverLinks: known });
  return routes.map((route) => {
    const { token, expires_at: expiry } = known[`${job} ${route}`];
    return { url: new URL(`drive${project.state.units.distance === "mi" ? "?mi" : ""}#${token}`, location.href).href, expires: new Date(expiry) };
  });
}

/** Also those of the project's earlier plans. Returns how many there were. @param {Project} project @param {AbortSignal} signal */
export async function revokeDriverLinks(project, signal) {
  let count = 0;
  for (const job of new Set(Object.keys(project.state.driverLinks ?? {}).map((key) => key.split(" ")[0]))) {
    const { links } = await service.driverLinks(job, { signal }).catch((error) => (error.code === "not_found" ? { links: [] } : Promise.reject(error)));
    for (const { id } of links) await service.revokeDriverLink(job, id, { signal });
    count += links.length;
  }
  project.amend({ driverLinks: undefined });
  return count;
}
