import { findChromium } from "../../runner/node/webgl/chromium.ts";

process.exitCode = (await findChromium()) ? 0 : 1;
