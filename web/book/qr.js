/** A QR code as a picture. */
import { draw } from "../dom.js";

/** @typedef {{addData(text: string): void, make(): void, getModuleCount(): number, isDark(row: number, column: number): boolean}} Code */

/** The white margin that scanners need, in modules. */
const QUIET_ZONE = 4;

/** @param {string} url */
export function qrCode(url) {
  /** @type {Code} */
  const code = Reflect.get(globalThis, "qrcode")(0, "M");
  code.addData(url);
  code.make();
  const size = code.getModuleCount();
  let d = "";
  for (let row = 0; row < size; row++)
    for (let column = 0; column < size; column++) d += code.isDark(row, column) ? `M${column} ${row}h1v1h-1z` : "";
  const box = [-QUIET_ZONE, -QUIET_ZONE, size + 2 * QUIET_ZONE, size + 2 * QUIET_ZONE];
  return draw("svg", { class: "qr", viewBox: box.join(" "), role: "img", "aria-label": "QR code of the driver's link" }, draw("path", { d }));
}
