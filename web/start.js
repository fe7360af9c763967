/** The first view: a preset and a file, an example, or earlier work. */
import { button, control, find, findAll, make, showView } from "./dom.js";
import { copyOf } from "./fields.js";
import { ENDING, stateFromFile } from "./project/file.js";
import { PRESETS } from "./project/presets.js";
import { blankState, Project } from "./project/project.js";
import { deleteProject, keep, listProjects } from "./project/storage.js";
import { showError } from "./service.js";

/** @param {File} file @param {AbortSignal} signal */
async function open(file, signal) {
  const [status, errors, preset] = [find("#file-status"), find("#file-errors"), control("[name=preset]:checked").value];
  status.textContent = `Opening ${file.name}…`;
  errors.replaceChildren();
  try {
    const state = file.name.endsWith(ENDING)
      ? await stateFromFile(file, signal)
      : { ...blankState(file.name.replace(/(\.\w{2,7})+$/, "")), preset, files: { map: await copyOf(file) } };
    location.hash = `#/plans/${keep(new Project(state)).id}/${"plan" in state && state.plan ? "adjust" : "map"}`;
  } catch (error) {
    status.textContent = `${file.name} cannot be used:`;
    showError(errors, error);
  }
}

/** @param {AbortSignal} signal */
async function listWork(signal) {
  const entries = await listProjects();
  if (signal.aborted) return;
  find("#work").hidden = entries.length === 0;
  find("#work ul").replaceChildren(...entries.map(({ id, name, changed, jobs }) => make("li", {},
    make("a", { href: `#/plans/${id}/${jobs[0] === undefined ? "map" : "adjust"}` }, name),
    make("span", { className: "muted" }, new Date(changed).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })),
    button("Delete", () => confirm(`Delete ${name} from this browser?`) && deleteProject(id).then(() => listWork(signal)), { className: "link", ariaLabel: `Delete ${name}` }))));
}

/** @param {AbortSignal} signal */
export function showStart(signal) {
  showView("start", "New plan");
  find("#presets").append(...Object.entries(PRESETS).map(([value, { title, summary }], i) =>
    make("label", {}, make("input", { type: "radio", name: "preset", value, checked: i === 0 }), make("strong", {}, title), make("span", {}, summary))));
  const input = control("#file");
  input.onchange = () => {
    if (input.files?.[0]) open(input.files[0], signal).then(() => { input.value = ""; });
  };
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"]))
    addEventListener(type, (event) => {
      event.preventDefault();
      find(".start").classList.toggle("dragging", type === "dragover");
      if (type === "drop" && event.dataTransfer?.files[0]) open(event.dataTransfer.files[0], signal);
    }, { signal });
  for (const example of findAll("[data-example]")) {
    const name = example.dataset.example ?? "";
    example.onclick = () => fetch(`examples/${name}`, { signal })
      .then(async (response) => open(new File([await response.blob()], name), signal))
      .catch((error) => showError(find("#file-errors"), error));
  }
  return listWork(signal);
}
