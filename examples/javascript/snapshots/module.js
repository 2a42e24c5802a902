import main, { part as other } from "./parts.js";
export default class Box extends main {
  static #count = 0n;
  get size() { return super.size ** 2; }
}
for (const [key, ...rest] of other) if (key) break; else continue;
