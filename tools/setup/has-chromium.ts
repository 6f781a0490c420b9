import { findChromium } from "../../runner/node/chromium.ts";

process.exitCode = (await findChromium()) ? 0 : 1;
