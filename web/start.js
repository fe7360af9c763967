/** The first view: a file or an example. */
import { control, find, findAll, showView } from "./dom.js";
import { current, Draft } from "./draft.js";
import { fieldFor, FILE_OPTIONS, mapOptionsIn, valuesIn } from "./fields.js";
import { Network } from "./network.js";
import { service, showError } from "./service.js";

/** The form's first values for examples that carry no fleet. @type {Record<string, Record<string, string>>} */
const EXAMPLE_FLEETS = {
  "millbrook.geojson": { demand_per_km: "400", capacity: "2000", max_duration: "1" },
  "stops.csv": { capacity: "500" },
};

/** A refusal may ask for an option, so the planner can give it and try again. @param {File} file @param {AbortSignal} signal */
async function offerOptions(file, signal) {
  const form = find("#file-retry");
  if (!find("#file-options").childElementCount) {
    const { options } = await service.solvers({ signal });
    find("#file-options").replaceChildren(...options.filter(({ name }) => FILE_OPTIONS.includes(name)).map((option) => fieldFor(option, option.name)));
  }
  form.hidden = false;
  form.onsubmit = (event) => {
    event.preventDefault();
    open(file, signal, valuesIn("#file-options"), mapOptionsIn("#file-options"));
  };
}

/** @param {File} file @param {AbortSignal} signal @param {Record<string, string>} [typed] @param {object} [options] */
async function open(file, signal, typed = {}, options = {}) {
  const [status, errors] = [find("#file-status"), find("#file-errors")];
  status.textContent = `Reading ${file.name}…`;
  errors.replaceChildren();
  try {
    // A file that changes on disk can no longer be sent, so keep its bytes.
    const bytes = new Blob([await file.arrayBuffer()]);
    const { instance, warnings, isMap } = await service.convert(bytes, options, { signal });
    const name = instance.name ?? file.name.replace(/(\.\w{2,7})+$/, "");
    current.draft = new Draft(await Network.of(instance, signal), { name, warnings, mapFile: isMap ? bytes : undefined });
    current.draft.typed = { ...typed };
    location.hash = "#/plan";
  } catch (error) {
    status.textContent = `${file.name} cannot be used:`;
    showError(errors, error);
    await offerOptions(file, signal).catch((failure) => showError(errors, failure));
  }
}

/** @param {AbortSignal} signal */
export function showStart(signal) {
  showView("start", "New plan");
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
  for (const button of findAll("[data-example]")) {
    const name = button.dataset.example ?? "";
    button.onclick = () => fetch(`examples/${name}`, { signal })
      .then(async (response) => open(new File([await response.blob()], name), signal, EXAMPLE_FLEETS[name]))
      .catch((error) => showError(find("#file-errors"), error));
  }
}
